package org.dosetrim.internal.learner;

/**
 * A least-squares problem in the bins of one axis. Each array has, at b, the total over the bins
 * below b, so that a stretch of any length costs one subtraction.
 */
final class RunningSums {
  /** The prior standard deviation of a shape's values. It keeps a logit finite. */
  private static final double SPREAD = 3;

  final double[] z;
  final double[] weight;
  final double[] weightZ;
  final double[] weightZz;
  final double[] sum;
  final double[] sumZ;

  /** The variance of a mean of weight 1. */
  final double noise;

  final double ridge;

  /** Bin b lies at {@code z[b]}, and its target's mean is {@code sums[b] / weights[b]}. */
  RunningSums(double[] z, double[] sums, double[] weights, double noise) {
    this.z = z;
    this.noise = noise;
    ridge = noise / (SPREAD * SPREAD);
    weight = new double[z.length + 1];
    weightZ = new double[z.length + 1];
    weightZz = new double[z.length + 1];
    sum = new double[z.length + 1];
    sumZ = new double[z.length + 1];
    for (int bin = 0; bin < z.length; bin++) {
      weight[bin + 1] = weight[bin] + weights[bin];
      weightZ[bin + 1] = weightZ[bin] + weights[bin] * z[bin];
      weightZz[bin + 1] = weightZz[bin] + weights[bin] * z[bin] * z[bin];
      sum[bin + 1] = sum[bin] + sums[bin];
      sumZ[bin + 1] = sumZ[bin] + sums[bin] * z[bin];
    }
  }

  double weight(int from, int to) {
    return weight[to] - weight[from];
  }

  double sum(int from, int to) {
    return sum[to] - sum[from];
  }

  double total() {
    return weight[z.length] + ridge;
  }

  double mean() {
    return sum[z.length] / total();
  }

  /** From a fit's fall in the sum of squares: how much better it does than the mean. */
  double chiSquare(double gain) {
    return (gain - mean() * sum[z.length]) / noise;
  }
}
