package org.dosetrim;

/** The shape of a density that is given by its mean and standard deviation. */
public enum DensityShape {
  /** Normal. */
  NORMAL,
  /** A kernel estimate from the standardised residuals of the other folds. */
  KERNEL,
  /**
   * The same for the dose's normal score, which the mean and sd then describe. A cross-fit makes
   * it.
   */
  SCORES
}
