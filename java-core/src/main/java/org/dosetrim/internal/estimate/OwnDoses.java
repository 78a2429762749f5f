package org.dosetrim.internal.estimate;

import org.dosetrim.internal.data.Block;
import org.dosetrim.internal.math.Arithmetic;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.Subject;

/** The terms of Theorem 1 that multiply K(A - a), for a block of subjects at one threshold. */
final class OwnDoses {
  private final Indicator indicator;
  private final double threshold;
  private Indicator.Values values = new Indicator.Values(0);
  private Observed observed;

  /** pi(A | X), mu(X, A) and Y - mu(X, A) for each row, and whether the row counts. */
  private record Observed(double[] density, double[] mu, double[] residual, boolean[] counts) {
    Observed(int rows) {
      this(Arithmetic.array(rows), new double[rows], new double[rows], new boolean[rows]);
    }
  }

  OwnDoses(Indicator indicator, double threshold) {
    this.indicator = indicator;
    this.threshold = threshold;
  }

  /** Reads a block once, and evaluates it at each of the thresholds. */
  static void load(Block block, Subject subject, OwnDoses... atEachThreshold) {
    Observed observed =
        atEachThreshold[0].observed == null
            ? new Observed(block.capacity)
            : atEachThreshold[0].observed;
    for (int row = 0; row < block.rows; row++) {
      observed.counts[row] = subject.moveTo(block, row).observed();
      observed.density[row] = subject.ownDensity();
      observed.mu[row] = subject.ownMu();
      observed.residual[row] = subject.outcome() - observed.mu[row];
    }
    for (OwnDoses own : atEachThreshold) {
      own.observed = observed;
      own.values = own.values.withRoomFor(block.rows);
      own.indicator.evaluate(observed.density, block.rows, own.threshold, own.values);
    }
  }

  private double inverseDensity(int row) {
    return observed.counts[row] ? Indicator.inverse(observed.density[row]) : 0;
  }

  /** S / pi. */
  double weight(int row) {
    return values.s[row] * inverseDensity(row);
  }

  /** S'. */
  double den(int row) {
    return observed.counts[row] ? values.pdf[row] * indicator.steepness(observed.density[row]) : 0;
  }

  /** S' mu + S (Y - mu) / pi. */
  double num(int row) {
    return den(row) * observed.mu[row] + weight(row) * observed.residual[row];
  }

  /** The derivative of {@link #den} in the threshold's level. */
  double denSlope(int row) {
    return values.z[row] * den(row);
  }

  /** The derivative of {@link #num} in the threshold's level. */
  double numSlope(int row) {
    return denSlope(row) * observed.mu[row]
        - values.pdf[row] * inverseDensity(row) * observed.residual[row];
  }
}
