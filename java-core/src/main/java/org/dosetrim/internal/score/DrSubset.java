package org.dosetrim.internal.score;

/** The mean of the untrimmed doubly robust values in the subset, with the variance within it. */
final class DrSubset extends HardTrimmed {
  @Override
  double value(SubjectTerms subject, int dose, double untrimmed) {
    return untrimmed;
  }

  /** The variance's factor U / (U - 1) counts the subset's units, not all of them. */
  @Override
  public Linearisation linearise(Means means) {
    double inSubset = means.unitsRetained();
    double factor = inSubset / (inSubset - 1) * (means.units() - 1) / means.units();
    return Linearisation.ofRatio(means).scaled(inSubset < 2 ? Double.NaN : Math.sqrt(factor));
  }

  @Override
  public boolean needsPositiveDensities() {
    return true;
  }
}
