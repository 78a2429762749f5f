package org.dosetrim;

/** The result at one dose. A figure that does not exist is NaN. Only dosetrim implements this. */
public interface DoseEstimate {
  /** The dose, or the grid value of a level. */
  double dose();

  /** The smoothed, trimmed mean outcome, or its difference from that at the reference. */
  double estimate();

  /** The standard error of the estimate. */
  double stdError();

  /** The lower end of the pointwise interval. */
  double confLow();

  /** The upper end of the pointwise interval. */
  double confHigh();

  /** The lower end of the band that covers all doses at once. */
  double bandLow();

  /** The upper end of the band that covers all doses at once. */
  double bandHigh();

  /** The density below which subjects are trimmed: the paper's t. */
  double threshold();

  /** The estimated share of subjects retained. Noise can take it past 1. */
  double retained();

  /** How many equally weighted subjects the estimate is worth. */
  double effectiveN();

  /** For an effect, the two-sided p-value of no effect at this dose. */
  double pValue();

  /** How far the estimate can be trusted. */
  Status status();
}
