package org.dosetrim.internal.score;

/** The estimators of the paper's Table 1 that average a value where pi(a | X) is above t. */
abstract class HardTrimmed implements Score {
  /** What is averaged, given the subject's untrimmed doubly robust value. */
  abstract double value(SubjectTerms subject, int dose, double untrimmed);

  @Override
  public Trimming trimming() {
    return Trimming.HARD;
  }

  @Override
  public void score(SubjectTerms subject, MomentValues out) {
    Theorem1.score(subject, out);
    double[] num = out.of(Moment.NUM);
    double[] densities = subject.densities();
    for (int d = 0; d < subject.doses(); d++) {
      boolean kept = densities[d] > subject.threshold(d);
      num[d] = kept ? value(subject, d, num[d]) : 0;
      out.of(Moment.DEN)[d] = kept ? 1 : 0;
      out.of(Moment.OUTCOME_WEIGHT)[d] *= kept ? 1 : 0;
    }
  }

  /** The subset is taken as fixed, so each value is its own plug-in part. */
  @Override
  public void addPluginParts(SubjectTerms subject, MomentValues out) {
    System.arraycopy(out.of(Moment.NUM), 0, out.of(Moment.PLUGIN_NUM), 0, subject.doses());
    System.arraycopy(out.of(Moment.DEN), 0, out.of(Moment.PLUGIN_DEN), 0, subject.doses());
  }
}
