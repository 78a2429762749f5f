package org.dosetrim.internal.score;

/** The paper's estimator: the ratio of the means of Theorem 1's two values. */
class Trimmed implements Score {
  @Override
  public Trimming trimming() {
    return Trimming.SMOOTH;
  }

  @Override
  public void score(SubjectTerms subject, MomentValues out) {
    Theorem1.score(subject, out);
  }

  @Override
  public void addPluginParts(SubjectTerms subject, MomentValues out) {
    subject.integrateS(out.of(Moment.PLUGIN_DEN), out.of(Moment.PLUGIN_NUM));
  }
}
