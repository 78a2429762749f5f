package org.dosetrim.internal.estimate;

import static org.dosetrim.internal.math.Backend.MATH;

import org.dosetrim.internal.data.Block;
import org.dosetrim.internal.math.Arithmetic;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.Subject;

/**
 * The terms of Theorem 1 that multiply K(A - a), for a block of subjects at one threshold. S is not
 * read from a table here, because dividing by a tiny density needs all the digits of its tail.
 */
final class OwnDoses {
  private final Indicator indicator;
  private final double threshold;
  private Observed observed;
  private double[] z;
  private double[] cdf;
  private double[] pdf;

  /**
   * For each row: pi(A | X), mu(X, A) and Y - mu(X, A), then 1 / pi and the indicator's steepness,
   * which are 0 for a row that does not count.
   */
  private record Observed(
      double[] density, double[] mu, double[] residual, double[] inverse, double[] steepness) {
    Observed(int rows) {
      this(
          Arithmetic.array(rows),
          new double[rows],
          new double[rows],
          new double[rows],
          new double[rows]);
    }
  }

  OwnDoses(Indicator indicator, double threshold) {
    this.indicator = indicator;
    this.threshold = threshold;
  }

  /** Reads a block once, and evaluates it at each of the thresholds. */
  static void load(Block block, Subject subject, OwnDoses... atEachThreshold) {
    OwnDoses first = atEachThreshold[0];
    Observed observed = first.observed == null ? new Observed(block.capacity) : first.observed;
    for (int row = 0; row < block.rows; row++) {
      boolean counts = subject.moveTo(block, row).observed();
      observed.density[row] = subject.ownDensity();
      observed.mu[row] = subject.ownMu();
      observed.residual[row] = subject.outcome() - observed.mu[row];
      observed.inverse[row] = counts ? Indicator.inverse(observed.density[row]) : 0;
      observed.steepness[row] = counts ? first.indicator.steepness(observed.density[row]) : 0;
    }
    for (OwnDoses own : atEachThreshold) {
      own.evaluate(observed, block);
    }
  }

  private void evaluate(Observed rows, Block block) {
    if (observed == null) {
      observed = rows;
      z = Arithmetic.array(block.capacity);
      cdf = z.clone();
      pdf = z.clone();
    }
    for (int row = 0; row < block.rows; row++) {
      z[row] = indicator.distance(observed.density[row], threshold);
    }
    MATH.normal(z, block.rows, cdf, pdf);
  }

  /** S / pi. */
  double weight(int row) {
    return cdf[row] * observed.inverse[row];
  }

  /** S'. */
  double den(int row) {
    return pdf[row] * observed.steepness[row];
  }

  /** S' mu + S (Y - mu) / pi. */
  double num(int row) {
    return den(row) * observed.mu[row] + weight(row) * observed.residual[row];
  }

  /** The derivative of {@link #den} in the threshold's level. */
  double denSlope(int row) {
    return z[row] * den(row);
  }

  /** The derivative of {@link #num} in the threshold's level. */
  double numSlope(int row) {
    return denSlope(row) * observed.mu[row]
        - pdf[row] * observed.inverse[row] * observed.residual[row];
  }
}
