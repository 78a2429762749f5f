package org.dosetrim.internal.estimate;

import static org.dosetrim.internal.math.Backend.MATH;

import java.util.Arrays;
import org.dosetrim.internal.data.Block;
import org.dosetrim.internal.math.Arithmetic;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.Subject;

/**
 * The terms of Theorem 1 that multiply K(A - a), for a block of subjects at several thresholds. S
 * is not read from a table here, because dividing by a tiny density needs all the digits of its
 * tail.
 *
 * <p>It is evaluated for the whole block where the thresholds are all the same, and otherwise for
 * one subject at a time, so that either way it fills vectors.
 */
final class OwnDoses {
  private final Indicator indicator;
  private final double[] thresholds;
  private final boolean shared;

  /** For each row: pi(A | X), mu(X, A) and Y - mu(X, A). */
  private double[] density = {};

  private double[] mu;
  private double[] residual;

  /**
   * For each row: 1 / pi and the indicator's steepness, which are 0 where the row does not count.
   */
  private double[] inverse;

  private double[] steepness;
  private double[] z;
  private double[] cdf;
  private double[] pdf;
  private int row;

  OwnDoses(Indicator indicator, double[] thresholds) {
    this.indicator = indicator;
    this.thresholds = thresholds;
    shared = Arrays.stream(thresholds).allMatch(threshold -> threshold == thresholds[0]);
  }

  boolean sharesThreshold() {
    return shared;
  }

  void load(Block block, Subject subject) {
    if (density.length < block.rows) {
      allocate(block.capacity);
    }
    for (int i = 0; i < block.rows; i++) {
      boolean counts = subject.moveTo(block, i).observed();
      density[i] = subject.ownDensity();
      mu[i] = subject.ownMu();
      residual[i] = subject.outcome() - mu[i];
      inverse[i] = counts ? Indicator.inverse(density[i]) : 0;
      steepness[i] = counts ? indicator.steepness(density[i]) : 0;
    }
    if (shared) {
      for (int i = 0; i < block.rows; i++) {
        z[i] = indicator.compare(density[i], thresholds[0]);
      }
      evaluate(block.rows);
    }
  }

  private void allocate(int rows) {
    density = new double[rows];
    mu = new double[rows];
    residual = new double[rows];
    inverse = new double[rows];
    steepness = new double[rows];
    z = Arithmetic.array(shared ? rows : thresholds.length);
    cdf = z.clone();
    pdf = z.clone();
  }

  void moveTo(int newRow) {
    row = newRow;
    if (!shared) {
      for (int k = 0; k < thresholds.length; k++) {
        z[k] = indicator.compare(density[row], thresholds[k]);
      }
      evaluate(thresholds.length);
    }
  }

  private void evaluate(int count) {
    indicator.toLevels(z, count);
    MATH.normal(z, count, cdf, pdf);
  }

  private int at(int threshold) {
    return shared ? row : threshold;
  }

  /** S / pi. Like the rest, it takes the index of a threshold. */
  double weight(int threshold) {
    return cdf[at(threshold)] * inverse[row];
  }

  /** S'. */
  double den(int threshold) {
    return pdf[at(threshold)] * steepness[row];
  }

  /** S' mu + S (Y - mu) / pi. */
  double num(int threshold) {
    return den(threshold) * mu[row] + weight(threshold) * residual[row];
  }

  /** The derivative of {@link #den} in the threshold's level. */
  double denSlope(int threshold) {
    return z[at(threshold)] * den(threshold);
  }

  /** The derivative of {@link #num} in the threshold's level. */
  double numSlope(int threshold) {
    return denSlope(threshold) * mu[row] - pdf[at(threshold)] * inverse[row] * residual[row];
  }
}
