package org.dosetrim.internal.math;

/**
 * The array operations of the hot loop, with a SIMD implementation and a scalar twin.
 *
 * <p>An operation may read and write up to {@link #padded} of its count, so arrays come from {@link
 * #array}.
 */
public interface Arithmetic {
  /** The widest vector that is used, in doubles. */
  int LANES = 8;

  /** Past this many standard deviations the normal density underflows to zero. */
  double NORMAL_LIMIT = 38.5;

  /** The count rounded up to whole vectors. */
  static int padded(int count) {
    return (count + LANES - 1) / LANES * LANES;
  }

  /** An array with room to overrun {@code count} from any offset. */
  static double[] array(int count) {
    return new double[count + LANES];
  }

  /** {@code x = exp(x)}, with 0 in place of results that underflow. */
  void exp(double[] x, int count);

  /** {@code out = (log(x) - shift) * scale}, where x is raised to the least normal double. */
  void scaledLog(double[] x, int count, double shift, double scale, double[] out);

  /** {@code out = height * exp(-((point - centres) * scale)^2 / 2)}. */
  void bell(double point, double[] centres, double scale, double[] height, int count, double[] out);

  /**
   * Limits z to {@link #NORMAL_LIMIT}, then sets {@code cdf = Phi(z)}, {@code pdf = phi(z)} and
   * {@code step = cdf - pdf * (base + slope * z)}.
   */
  void smoothStep(
      double[] z, int count, double base, double slope, double[] cdf, double[] pdf, double[] step);

  /**
   * Two weighted sums of the same rows of a table: {@code den[offset + j]} is the sum over terms of
   * {@code terms.den[k] * table[terms.row[k] * stride + j]}, and {@code num} likewise.
   */
  void combineRows(double[] table, int stride, Terms terms, double[] den, double[] num, int offset);

  /** {@code y[offset + j] += factor * x[j]}. */
  void addScaled(double[] x, int count, double factor, double[] y, int offset);

  /**
   * Adds the outer product of each of {@code count} vectors with itself to a square matrix. Only
   * the upper triangle is sure to be filled.
   */
  void addOuterProducts(double[] vectors, int count, int stride, double[] sums);
}
