package org.dosetrim.internal.math;

import java.io.Serializable;
import java.util.Arrays;

/**
 * The weighted mean, sum(w x) / sum(w), and variance, sum(w (x - mean)^2) / sum(w). Both are NaN
 * until a value has a positive weight. Sums are taken about the first value, which keeps their
 * digits when the mean is far from zero.
 */
public final class MeanVariance implements Serializable {
  private double origin;
  private double weight;
  private double sum;
  private double squares;
  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;
  private long count;

  /** Of values with equal weights. */
  public static MeanVariance of(double[] values) {
    MeanVariance moments = new MeanVariance();
    Arrays.stream(values).forEach(value -> moments.add(value, 1));
    return moments;
  }

  /** Adds a value, unless its weight is zero. */
  public void add(double value, double valueWeight) {
    if (valueWeight > 0) {
      origin = count++ == 0 ? value : origin;
      double deviation = value - origin;
      weight += valueWeight;
      sum += valueWeight * deviation;
      squares += valueWeight * deviation * deviation;
      min = value < min ? value : min;
      max = value > max ? value : max;
    }
  }

  public MeanVariance merge(MeanVariance other) {
    origin = count == 0 ? other.origin : origin;
    double shift = other.count == 0 ? 0 : other.origin - origin;
    squares += other.squares + shift * (2 * other.sum + shift * other.weight);
    sum += other.sum + shift * other.weight;
    weight += other.weight;
    count += other.count;
    min = Math.min(min, other.min);
    max = Math.max(max, other.max);
    return this;
  }

  /** How many values had a positive weight. */
  public long count() {
    return count;
  }

  public double totalWeight() {
    return weight;
  }

  public double mean() {
    return origin + sum / weight;
  }

  /** The mean squared deviation from the mean. */
  public double variance() {
    return Math.max(0, squares / weight - (sum / weight) * (sum / weight));
  }

  /** The sample standard deviation, with the usual n - 1. */
  public double sd() {
    return Math.sqrt(variance() * count / (count - 1));
  }

  public double min() {
    return min;
  }

  public double max() {
    return max;
  }
}
