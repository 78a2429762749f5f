package org.dosetrim.internal.estimate;

import java.util.stream.IntStream;

/**
 * How one setting was chosen.
 *
 * @param parameter "bandwidth", "softness" or "epsilon"
 * @param criterion "risk" or "entropy"
 * @param candidates in increasing order
 * @param chosen the index of the chosen candidate
 */
public record TuningPath(
    String parameter, String criterion, double[] candidates, double[] values, int chosen) {
  double choice() {
    return candidates[chosen];
  }

  /** The index of the first of the least losses. */
  static int least(double[] losses) {
    int best = 0;
    for (int i = 1; i < losses.length; i++) {
      best = losses[i] < losses[best] || Double.isNaN(losses[best]) ? i : best;
    }
    return best;
  }

  /** Candidates in even ratios, from one bound to the other. */
  static double[] geometric(double low, double high, int count) {
    return IntStream.range(0, count)
        .mapToDouble(i -> i == count - 1 ? high : low * Math.pow(high / low, i / (count - 1.0)))
        .toArray();
  }
}
