package org.dosetrim.internal.sums;

import static org.dosetrim.internal.vector.Backend.MATH;

import java.util.Arrays;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.score.OwnDose;
import org.dosetrim.internal.vector.Arithmetic;

/**
 * The {@link OwnDose} of each subject in a block. S is not read from a table here, because dividing
 * by a tiny density needs all the digits of its tail.
 *
 * <p>To fill vectors, it is evaluated for the whole block at once where all thresholds are equal,
 * and otherwise for all thresholds at once, one subject at a time.
 */
public final class OwnDoseTerms implements OwnDose {
  private final Indicator indicator;
  private final double[] thresholds;
  private final boolean shared;

  /** These six are by row. */
  private double[] density = {};

  private double[] mu;
  private double[] outcome;
  private double[] inverseDensity;
  private double[] seenPerDensity;
  private double[] dzDpi;

  /** These three are by row where the threshold is shared, and otherwise by threshold. */
  private double[] z;

  private double[] cdf;
  private double[] pdf;
  private int row;

  public OwnDoseTerms(Indicator indicator, double[] thresholds) {
    this.indicator = indicator;
    this.thresholds = thresholds;
    shared = Arrays.stream(thresholds).allMatch(threshold -> threshold == thresholds[0]);
  }

  public void load(Block block, Subject subject) {
    if (density.length < block.rows) {
      allocate(block.capacity);
    }
    for (int i = 0; i < block.rows; i++) {
      boolean contributes = subject.moveTo(block, i).contributesOwnDose();
      density[i] = subject.ownDensity();
      mu[i] = subject.ownMu();
      outcome[i] = subject.outcome();
      double inverse = contributes ? Indicator.inverse(density[i]) : 0;
      inverseDensity[i] = inverse * subject.outcomeFactor();
      seenPerDensity[i] = inverse * subject.seenWeight();
      dzDpi[i] = contributes ? indicator.dzDpi(density[i]) : 0;
    }
    if (shared) {
      for (int i = 0; i < block.rows; i++) {
        z[i] = indicator.ratioOrDifference(density[i], thresholds[0]);
      }
      evaluate(block.rows);
    }
  }

  private void allocate(int rows) {
    density = new double[rows];
    mu = new double[rows];
    outcome = new double[rows];
    inverseDensity = new double[rows];
    seenPerDensity = new double[rows];
    dzDpi = new double[rows];
    z = Arithmetic.array(shared ? rows : thresholds.length);
    cdf = z.clone();
    pdf = z.clone();
  }

  public void moveTo(int newRow) {
    row = newRow;
    if (!shared) {
      for (int k = 0; k < thresholds.length; k++) {
        z[k] = indicator.ratioOrDifference(density[row], thresholds[k]);
      }
      evaluate(thresholds.length);
    }
  }

  private void evaluate(int count) {
    indicator.scaleAll(z, count);
    MATH.normal(z, count, cdf, pdf);
  }

  /** Changes the outcome of the current row, until the next block is loaded. */
  void shiftOutcome(double shift) {
    outcome[row] += shift;
  }

  private int index(int threshold) {
    return shared ? row : threshold;
  }

  @Override
  public double outcome() {
    return outcome[row];
  }

  @Override
  public double mu() {
    return mu[row];
  }

  @Override
  public double inverseDensity() {
    return inverseDensity[row];
  }

  @Override
  public double seenPerDensity() {
    return seenPerDensity[row];
  }

  @Override
  public int dosesPerThreshold() {
    return shared ? thresholds.length : 1;
  }

  @Override
  public double z(int threshold) {
    return z[index(threshold)];
  }

  @Override
  public double phi(int threshold) {
    return pdf[index(threshold)];
  }

  @Override
  public double s(int threshold) {
    return cdf[index(threshold)];
  }

  @Override
  public double sPrime(int threshold) {
    return phi(threshold) * dzDpi[row];
  }
}
