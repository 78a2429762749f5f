package org.dosetrim.internal.math;

import org.apache.commons.statistics.distribution.TDistribution;

/** Student's distribution. Degrees of freedom that are not positive give NaN. */
public final class StudentT {
  private StudentT() {}

  /** The probability of a value further from zero than t. */
  public static double twoSidedTail(double t, double df) {
    return df > 0 && !Double.isNaN(t)
        ? 2 * TDistribution.of(df).survivalProbability(Math.abs(t))
        : Double.NaN;
  }

  /** The t whose {@link #twoSidedTail} is alpha. */
  public static double critical(double alpha, double df) {
    return df > 0 ? TDistribution.of(df).inverseSurvivalProbability(alpha / 2) : Double.NaN;
  }
}
