package org.dosetrim.internal.math;

import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.InverseErfc;

/** The standard normal distribution. */
public final class Normal {
  /** The density at zero. */
  public static final double PEAK = 1 / Math.sqrt(2 * Math.PI);

  /** Subnormal numbers, which begin a little below exp of this, are slow on many processors. */
  public static final double MIN_EXPONENT = -700;

  private static final double ROOT_TWO = Math.sqrt(2);

  private Normal() {}

  /** The exponential, with 0 in place of results so small that they would soon be subnormal. */
  public static double exp(double x) {
    return x < MIN_EXPONENT ? 0 : Math.exp(x);
  }

  public static double pdf(double z) {
    return PEAK * exp(-z * z / 2);
  }

  public static double cdf(double z) {
    return Erfc.value(-z / ROOT_TWO) / 2;
  }

  /** The probability of a value further from zero than z. */
  public static double twoSidedTail(double z) {
    return Erfc.value(Math.abs(z) / ROOT_TWO);
  }

  /** The z whose {@link #twoSidedTail} is alpha. */
  public static double critical(double alpha) {
    return ROOT_TWO * InverseErfc.value(alpha);
  }

  /** The z whose {@link #cdf} is p. */
  public static double quantile(double p) {
    return -critical(2 * p);
  }
}
