package org.dosetrim.internal.score;

/** The mean of mu(X, a) in the subset. It has no standard error. */
final class Plugin extends HardTrimmed {
  @Override
  double value(SubjectTerms subject, int dose, double untrimmed) {
    return subject.mu(dose);
  }

  @Override
  public Linearisation linearise(Means means) {
    return Linearisation.ofRatio(means).scaled(Double.NaN);
  }
}
