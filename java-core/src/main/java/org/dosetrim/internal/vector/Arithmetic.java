package org.dosetrim.internal.vector;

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

  /** {@code out = log(x)}, where x is raised to the least normal double. */
  void log(double[] x, int count, double[] out);

  /** {@code out[j] = x[offset + j] - amount}. */
  void subtract(double[] x, int offset, int count, double amount, double[] out);

  /** {@code out = factor * x}. */
  void scale(double[] x, int count, double factor, double[] out);

  /** {@code out = x * y}. */
  void multiply(double[] x, double[] y, int count, double[] out);

  /**
   * Whether every value lies in a range, which NaN does not. This one reads no further than the
   * count.
   */
  boolean within(double[] x, int count, double least, double most);

  /** {@code out = exp(-((point - centres) * scale)^2 / 2)}. */
  void gaussianKernel(double point, double[] centres, double scale, int count, double[] out);

  /**
   * Multiplies each x[j] by its own polynomial in {@code (point - centres[j]) * scale}. The
   * coefficients are by power, then by j.
   */
  void multiplyByPolynomials(
      double[][] coefficients, double point, double[] centres, double scale, int count, double[] x);

  /** {@code out[k * count + j] = start[j] + fractions[k] * rise[j]}. */
  void interpolate(double[] start, double[] rise, int count, double[] fractions, double[] out);

  /** Limits z to {@link #NORMAL_LIMIT}, then sets {@code cdf = Phi(z)} and {@code pdf = phi(z)}. */
  void normal(double[] z, int count, double[] cdf, double[] pdf);

  /**
   * Two weighted sums of the same rows of a table: {@code den[offset + j]} is the sum over terms of
   * {@code terms.den[k] * table[terms.row[k] * stride + j]}, and {@code num} likewise.
   */
  void combineRows(double[] table, int stride, Terms terms, double[] den, double[] num, int offset);

  /** For each k in a range, adds to {@code out} the table's row first + k times weights[k]. */
  void addRows(
      double[] table, int stride, int first, double[] weights, int from, int to, double[] out);

  /** The place of each value among the pieces. */
  void locate(Pieces pieces, double[] values, int count, double[] places);

  /** Replaces each place by the polynomial of its piece there. */
  void evaluate(Pieces pieces, double[] coefficients, double[] places, int count);

  /**
   * Like {@link #combineRows} for a table that is {@link #LANES} wide, but it adds to the sums. In
   * each lane, a term is multiplied by that lane's own polynomial at the term's place.
   */
  void addPolynomialRows(
      Pieces pieces,
      double[] coefficients,
      double[] places,
      double[] table,
      Terms terms,
      double[] den,
      double[] num,
      int offset);

  /**
   * Shares a multiple of each term among the bins around its place, as {@link BinShares} does. Each
   * row has {@code bins} sums for den and then as many for num.
   */
  void addToBins(Terms terms, double factor, double[] places, int bins, double[] sums);

  /** {@code y[offset + j] += factor * x[j]}. This one writes no further than the count. */
  void addScaled(double[] x, int count, double factor, double[] y, int offset);

  /** Adds {@code factor * x} to the sums, and its square to the squares. */
  void addWithSquares(double[] x, int count, double factor, double[] sums, double[] squares);

  /**
   * Adds the outer product of each of {@code count} vectors with itself to a square matrix. Only
   * the upper triangle is sure to be filled.
   */
  void addOuterProducts(double[] vectors, int count, int stride, double[] sums);

  /**
   * Adds the product of left column i and right column j to {@code sums[i * right.length + j]}. It
   * may skip any j from {@code ends[i]} on, and the ends never fall. Each sum runs down the rows in
   * order with no fused multiply-add, so that both paths give the same bits.
   */
  void addProducts(double[][] left, double[][] right, int[] ends, double[] sums);
}
