package org.dosetrim.internal.crossfit;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.dosetrim.internal.math.MeanVariance;

/**
 * Wild outcomes at the most extreme doses would take over a fit by least squares, and spoil it at
 * the doses that are estimated. So such a tail counts for less. The weights depend on a row's dose
 * alone, which leaves the mean outcome given dose and covariates as the target.
 */
final class DoseTails {
  private static final double TAIL = 0.01;

  /**
   * The most that a tail's squared deviations may count, as a share of those of all other doses.
   */
  private static final double MAX_SHARE = 0.25;

  private DoseTails() {}

  /** The doses are NaN where they have no density. Weights that need no change are given back. */
  static double[] tempered(double[] doses, double[] outcomes, double[] weights) {
    int[] rows =
        IntStream.range(0, doses.length)
            .filter(row -> weights[row] > 0 && !Double.isNaN(doses[row]))
            .toArray();
    double[] sorted = Arrays.stream(rows).mapToDouble(row -> doses[row]).sorted().toArray();
    int count = (int) Math.ceil(TAIL * rows.length);
    if (rows.length <= 2 * count) {
      return weights;
    }
    // 0 for the low tail, 1 for the middle and 2 for the high tail.
    IntUnaryOperator part =
        row ->
            doses[row] < sorted[count] ? 0 : doses[row] > sorted[rows.length - 1 - count] ? 2 : 1;
    MeanVariance middle = new MeanVariance();
    Arrays.stream(rows)
        .filter(row -> part.applyAsInt(row) == 1)
        .forEach(row -> middle.add(outcomes[row], weights[row]));
    double[] squares = new double[3];
    for (int row : rows) {
      squares[part.applyAsInt(row)] += weights[row] * Math.pow(outcomes[row] - middle.mean(), 2);
    }
    double most = MAX_SHARE * squares[1];
    if (most == 0 || Math.max(squares[0], squares[2]) <= most) {
      return weights;
    }
    double[] factors = {Math.min(1, most / squares[0]), 1, Math.min(1, most / squares[2])};
    return IntStream.range(0, doses.length)
        .mapToDouble(row -> weights[row] * factors[part.applyAsInt(row)])
        .toArray();
  }
}
