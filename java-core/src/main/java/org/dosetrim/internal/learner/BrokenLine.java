package org.dosetrim.internal.learner;

import java.util.function.Supplier;

/**
 * The least-squares fit to some bins of a function that is straight between knots.
 *
 * @param table makes its value in each bin, which only the best of many fits needs
 */
record BrokenLine(double chiSquare, Supplier<double[]> table) {
  /** The numbers of knots that are tried. */
  static final int[] KNOTS = {2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64};

  /** The knots are bins, from the first to the last. The equations are tridiagonal. */
  static BrokenLine fit(RunningSums bins, int[] knots) {
    int count = knots.length;
    double[] z = bins.z;
    double[] diagonal = new double[count];
    double[] beside = new double[count];
    double[] sums = new double[count];
    for (int k = 0; k < count - 1; k++) {
      int from = knots[k];
      int to = k == count - 2 ? z.length : knots[k + 1];
      double start = z[from];
      double perUnit = perUnit(z, from, knots[k + 1]);
      double weight = bins.weight[to] - bins.weight[from];
      double first = bins.weightZ[to] - bins.weightZ[from] - start * weight;
      double second =
          bins.weightZz[to] - bins.weightZz[from] - start * (2 * first + start * weight);
      double sum = bins.sum[to] - bins.sum[from];
      double upper = perUnit * (bins.sumZ[to] - bins.sumZ[from] - start * sum);
      double square = Loss.clip(perUnit * perUnit * second, 0, weight);
      beside[k] = Loss.clip(perUnit * first - square, 0, (weight - square) / 2);
      diagonal[k] += weight - square - 2 * beside[k];
      diagonal[k + 1] += square;
      sums[k] += sum - upper;
      sums[k + 1] += upper;
    }
    double gain = 0;
    for (int k = 0; k < count; k++) {
      double multiple = k == 0 ? 0 : beside[k - 1] / diagonal[k - 1];
      diagonal[k] += bins.ridge - (k == 0 ? 0 : multiple * beside[k - 1]);
      sums[k] -= k == 0 ? 0 : multiple * sums[k - 1];
      gain += sums[k] * sums[k] / diagonal[k];
    }
    return new BrokenLine(
        bins.chiSquare(gain),
        () -> {
          double[] table = new double[z.length];
          double above = sums[count - 1] / diagonal[count - 1];
          table[z.length - 1] = above;
          for (int k = count - 2; k >= 0; k--) {
            double below = (sums[k] - beside[k] * above) / diagonal[k];
            double slope = (above - below) * perUnit(z, knots[k], knots[k + 1]);
            for (int bin = knots[k]; bin < knots[k + 1]; bin++) {
              table[bin] = below + slope * (z[bin] - z[knots[k]]);
            }
            above = below;
          }
          return table;
        });
  }

  /** Running sums are too coarse for a stretch of next to no width, which stays flat. */
  private static double perUnit(double[] z, int from, int to) {
    return z[to] - z[from] > 1e-4 ? 1 / (z[to] - z[from]) : 0;
  }
}
