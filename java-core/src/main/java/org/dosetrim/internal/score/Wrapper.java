package org.dosetrim.internal.score;

/** A score that is another but for what it overrides. */
abstract class Wrapper implements Score {
  final Score inner;

  Wrapper(Score inner) {
    this.inner = inner;
  }

  @Override
  public Trimming trimming() {
    return inner.trimming();
  }

  @Override
  public void addPluginParts(SubjectTerms subject, MomentValues out) {
    inner.addPluginParts(subject, out);
  }

  @Override
  public double retained(Means means) {
    return inner.retained(means);
  }

  /**
   * The one-step value of a product of plug-in parts p and q, whose own one-step values are given.
   */
  static double product(double p, double oneStepP, double q, double oneStepQ) {
    return oneStepP * q + p * oneStepQ - p * q;
  }
}
