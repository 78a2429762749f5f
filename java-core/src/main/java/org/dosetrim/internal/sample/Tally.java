package org.dosetrim.internal.sample;

import java.io.Serializable;
import org.dosetrim.internal.math.MeanVariance;

/** What some subjects' values of one column come to. */
final class Tally implements Serializable {
  final MeanVariance values = new MeanVariance();

  /** How many values are 1, and how many are neither 0 nor 1. */
  long ones;

  long others;

  /** A value that is NaN, or has no weight, is left out. */
  void add(double value, double weight) {
    if (!Double.isNaN(value) && weight > 0) {
      values.add(value, weight);
      ones += value == 1 ? 1 : 0;
      others += value == 0 || value == 1 ? 0 : 1;
    }
  }

  Tally merge(Tally other) {
    values.merge(other.values);
    ones += other.ones;
    others += other.others;
    return this;
  }
}
