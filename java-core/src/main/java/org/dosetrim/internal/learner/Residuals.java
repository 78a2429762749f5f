package org.dosetrim.internal.learner;

import org.dosetrim.internal.math.Matrices;

/** A fit at the rows that are searched: its linear predictor, its loss, and the derivatives. */
final class Residuals {
  /** An exact fit must not make rounding look like a signal. */
  private static final double LEAST_NOISE = 1e-8;

  final double[] eta;
  final double[] slopes;
  final double[] bends;
  final double loss;
  private final Target target;

  /** The clusters are numbered below their count, or null. */
  record Target(Loss loss, double[] y, double[] weights, int[] clusters, int clusterCount) {}

  Residuals(Target target, double[] eta) {
    this.target = target;
    this.eta = eta;
    slopes = new double[eta.length];
    bends = new double[eta.length];
    loss = target.loss.evaluate(eta, target.y, target.weights, slopes, bends);
  }

  Residuals plus(double multiple, double[] change) {
    double[] moved = eta.clone();
    TermBlock.addScaled(moved, multiple, change);
    return new Residuals(target, moved);
  }

  /** The chi-square of adding some values to a fit with these slopes, whatever its rows' noise. */
  static double scoreTest(double[] slopes, double[] values) {
    double[] scores = Matrices.product(slopes, values);
    return Math.pow(Matrices.sum(scores), 2) / (Matrices.dot(scores, scores) + 1e-12);
  }

  boolean isGaussian() {
    return target.loss == Loss.GAUSSIAN;
  }

  /** Minus twice the log-likelihood, but for a constant. */
  double deviance() {
    double rows = eta.length / Matrices.sum(target.weights);
    return switch (target.loss) {
      case GAUSSIAN -> eta.length * Math.log(loss + LEAST_NOISE);
      case BINOMIAL -> 2 * loss * rows;
      case VARIANCE -> 2 * loss * rows / (Math.PI / 2 - 1); // the dispersion of a normal's size
    };
  }

  double weight() {
    return Matrices.sum(bends) + LEAST_NOISE;
  }

  /** The variance of a residual of weight 1. */
  double noise() {
    return Matrices.dot(slopes, slopes) / weight() + LEAST_NOISE;
  }

  /** The same as a term feels it, which is more where clusters share their residuals. */
  double noiseAlong(double[] values) {
    if (target.clusters == null) {
      return noise();
    }
    double[] weighted = Matrices.product(bends, values);
    double shared = Math.max(0, overPairs(slopes)) / (overPairs(bends) + LEAST_NOISE);
    return noise()
        + shared
            * Math.max(0, overPairs(weighted))
            / (Matrices.dot(weighted, values) + LEAST_NOISE);
  }

  /** The sum of products over the pairs of rows that share a cluster. */
  private double overPairs(double[] values) {
    double[] sums = byCluster(values);
    return Matrices.dot(sums, sums) - Matrices.dot(values, values);
  }

  /**
   * The fall in deviance since an earlier fit, as a chi-square. It is less where a few rows or
   * clusters hold the fall: no more than four times the squared t statistic of their shares.
   */
  double chiSquareOver(Residuals before) {
    double[] change = new double[eta.length];
    double[] falls = new double[eta.length];
    for (int row = 0; row < falls.length; row++) {
      change[row] = before.eta[row] - eta[row];
      falls[row] = change[row] * (before.slopes[row] + slopes[row]);
    }
    double fall = Matrices.sum(falls);
    if (!(fall > 0 && loss < before.loss)) {
      return 0;
    }
    TermBlock.addScaled(falls, -fall / Matrices.sum(target.weights), target.weights);
    double[] sums = target.clusters == null ? falls : byCluster(falls);
    double variance = Math.max(Matrices.dot(falls, falls), Matrices.dot(sums, sums));
    return Math.min(
        2 * (before.loss - loss) / before.noiseAlong(change), 4 * fall * fall / variance);
  }

  private double[] byCluster(double[] values) {
    double[] sums = new double[target.clusterCount];
    for (int row = 0; row < values.length; row++) {
      sums[target.clusters[row]] += values[row];
    }
    return sums;
  }

  /** The problem of replacing some values in eta by a parent times a shape of these bins. */
  RunningSums binned(char[] bins, double[] z, double[] parent, double[] replaced, double noise) {
    double[] sums = new double[z.length];
    double[] weights = new double[z.length];
    for (int row = 0; row < bins.length; row++) {
      sums[bins[row]] += parent[row] * (bends[row] * replaced[row] - slopes[row]);
      weights[bins[row]] += parent[row] * parent[row] * bends[row];
    }
    return new RunningSums(z, sums, weights, noise);
  }
}
