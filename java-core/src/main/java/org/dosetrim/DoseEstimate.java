package org.dosetrim;

import java.util.Optional;

/** The result at one dose. A figure that does not exist is NaN. Only dosetrim implements this. */
public interface DoseEstimate {
  /** The dose, or the grid value of a level. */
  double dose();

  /** The smoothed, trimmed mean outcome, its contrast with that at the reference, or its slope. */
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

  /** For an effect or a slope, the two-sided p-value of no effect at this dose. */
  double pValue();

  /** How far the estimate can be trusted. */
  Status status();

  /** For an effect, the mean outcome at this dose among the subjects retained at both. */
  double meanAtDose();

  /** The same at the reference. */
  double meanAtReference();

  /** The degrees of freedom of a t interval. */
  double df();

  /** The label of its group, where there are groups. */
  Optional<String> group();
}
