package org.dosetrim.internal.sample;

import java.io.Serializable;
import java.util.Arrays;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.text.SmallCells;

/** What some subjects' values of one column come to. */
final class Tally implements Serializable {
  /** The share of the standard deviation that one value may account for. */
  private static final double DOMINANT = 0.95;

  final MeanVariance values = new MeanVariance();

  /** How many values are 1, and how many are neither 0 nor 1. */
  long ones;

  long others;

  /** The few least values, and the few least of their negatives, in increasing order. */
  private final double[] lowest = filled();

  private final double[] highest = filled();

  private static double[] filled() {
    double[] none = new double[SmallCells.FEWEST];
    Arrays.fill(none, Double.POSITIVE_INFINITY);
    return none;
  }

  /** A value that is NaN, or has no weight, is left out. */
  void add(double value, double weight) {
    if (!Double.isNaN(value) && weight > 0) {
      values.add(value, weight);
      ones += value == 1 ? 1 : 0;
      others += value == 0 || value == 1 ? 0 : 1;
      keep(lowest, value);
      keep(highest, -value);
    }
  }

  private static void keep(double[] least, double value) {
    if (value < least[least.length - 1]) {
      least[least.length - 1] = value;
      Arrays.sort(least);
    }
  }

  Tally merge(Tally other) {
    values.merge(other.values);
    ones += other.ones;
    others += other.others;
    Arrays.stream(other.lowest).forEach(value -> keep(lowest, value));
    Arrays.stream(other.highest).forEach(value -> keep(highest, value));
    return this;
  }

  /** Whether enough subjects have the least value for a report to show it. */
  boolean leastIsCommon() {
    return lowest[0] == lowest[lowest.length - 1];
  }

  boolean greatestIsCommon() {
    return highest[0] == highest[highest.length - 1];
  }

  /**
   * Whether a mean and a standard deviation would reveal a few subjects' values: there are no more,
   * or all the others are the same, or one value makes nearly all the variance.
   */
  boolean describesFew() {
    int last = lowest.length - 1;
    double farthest = Math.max(values.max() - values.mean(), values.mean() - values.min());
    return SmallCells.isSmall(values.count())
        || (values.min() < values.max()
            && (lowest[last] == values.max()
                || -highest[last] == values.min()
                || farthest > DOMINANT * values.sd() * Math.sqrt(values.count() - 1.0)));
  }
}
