package org.dosetrim.internal.panel;

import java.util.Arrays;

/**
 * Scales predicted probabilities until, within each level of each fixed effect, they sum to how
 * often each dose occurred there. A unit that never had a dose then has no chance of it, and is
 * trimmed.
 */
public final class Raking {
  /** No learner's zero can be scaled up. */
  private static final double LEAST = 1e-3;

  private static final double TOLERANCE = 1e-9;

  /** Where the fixed effects determine the dose, the probabilities only creep towards 0 and 1. */
  private static final int MAX_ROUNDS = 200;

  private Raking() {}

  /**
   * Gives them in a new array.
   *
   * @param predicted row by row, with one for each dose
   * @param received each row's dose, as its place among those
   */
  public static double[] raked(Projection projection, double[] predicted, int[] received) {
    double[] probabilities = Arrays.stream(predicted).map(p -> Math.max(LEAST, p)).toArray();
    double change = Double.POSITIVE_INFINITY;
    for (int round = 0; round < MAX_ROUNDS && change > TOLERANCE; round++) {
      change = 0;
      for (Category category : projection.categories()) {
        change += scale(category, projection.weights(), probabilities, received);
      }
    }
    return probabilities;
  }

  /** Gives the largest change in a probability. */
  private static double scale(
      Category category, double[] weights, double[] probabilities, int[] received) {
    int doses = probabilities.length / received.length;
    double[][] counts = new double[category.count()][doses];
    double[][] expected = new double[category.count()][doses];
    for (int row = 0; row < received.length; row++) {
      int level = category.codes()[row];
      counts[level][received[row]] += weights[row];
      for (int dose = 0; dose < doses; dose++) {
        expected[level][dose] += weights[row] * probabilities[row * doses + dose];
      }
    }
    double change = 0;
    double[] scaled = new double[doses];
    for (int row = 0; row < received.length; row++) {
      int level = category.codes()[row];
      double total = 0;
      for (int dose = 0; dose < doses; dose++) {
        double factor =
            weights[row] == 0
                ? 1
                : counts[level][dose] > 0 ? counts[level][dose] / expected[level][dose] : 0;
        scaled[dose] = factor * probabilities[row * doses + dose];
        total += scaled[dose];
      }
      for (int dose = 0; dose < doses; dose++) {
        change =
            Math.max(change, Math.abs(scaled[dose] / total - probabilities[row * doses + dose]));
        probabilities[row * doses + dose] = scaled[dose] / total;
      }
    }
    return change;
  }
}
