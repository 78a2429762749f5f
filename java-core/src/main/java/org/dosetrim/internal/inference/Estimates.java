package org.dosetrim.internal.inference;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.table.Columns;

/**
 * Estimates with their covariance. Every interval, band, test and contrast comes from here.
 *
 * @param risks whether they are probabilities, whose limits are clipped to [0, 1]
 */
public record Estimates(double[] values, double[][] covariance, boolean risks) {
  /** The covariance is given row by row. */
  public static Estimates of(double[] values, double[] covariance, boolean risks) {
    int size = values.length;
    return new Estimates(
        values,
        IntStream.range(0, size)
            .mapToObj(i -> Arrays.copyOfRange(covariance, i * size, (i + 1) * size))
            .toArray(double[][]::new),
        risks);
  }

  /** Those whose index meets a condition. */
  Estimates only(IntPredicate condition) {
    int[] kept = IntStream.range(0, values.length).filter(condition).toArray();
    UnaryOperator<double[]> select = all -> Arrays.stream(kept).mapToDouble(i -> all[i]).toArray();
    return new Estimates(
        select.apply(values),
        Arrays.stream(kept).mapToObj(i -> select.apply(covariance[i])).toArray(double[][]::new),
        risks);
  }

  /** W values, with covariance W V W'. A missing estimate spoils only the rows of W that use it. */
  Estimates map(double[][] weights) {
    int[][] used =
        Stream.of(weights)
            .map(row -> IntStream.range(0, row.length).filter(i -> row[i] != 0).toArray())
            .toArray(int[][]::new);
    Estimates mapped =
        new Estimates(new double[used.length], new double[used.length][used.length], false);
    for (int r = 0; r < used.length; r++) {
      double[] timesCovariance = new double[values.length];
      for (int i : used[r]) {
        mapped.values[r] += weights[r][i] * values[i];
        for (int j = 0; j < values.length; j++) {
          timesCovariance[j] += weights[r][i] * covariance[i][j];
        }
      }
      for (int s = 0; s < used.length; s++) {
        for (int j : used[s]) {
          mapped.covariance[r][s] += timesCovariance[j] * weights[s][j];
        }
      }
    }
    return mapped;
  }

  private double stdError(int i) {
    return Math.sqrt(Math.max(0, covariance[i][i]));
  }

  /** |estimate| / standard error, or NaN where there is no variance. */
  private double statistic(int i) {
    return stdError(i) > 0 ? Math.abs(values[i]) / stdError(i) : Double.NaN;
  }

  private double[] each(IntToDoubleFunction value) {
    return IntStream.range(0, values.length).mapToDouble(value).toArray();
  }

  /** Adds the columns estimate, std_error, conf_low and conf_high. */
  public Columns withIntervals(Columns table, double level) {
    table.put("estimate", values).put("std_error", each(this::stdError));
    return withLimits(table, "conf", Normal.critical(1 - level));
  }

  /** Adds band_low and band_high, which cover all estimates at once. */
  Columns withBands(Columns table, SupT largest, double level) {
    return withLimits(table, "band", largest.critical(1 - level));
  }

  private Columns withLimits(Columns table, String prefix, double critical) {
    return table
        .put(prefix + "_low", each(i -> clipped(values[i] - critical * stdError(i))))
        .put(prefix + "_high", each(i -> clipped(values[i] + critical * stdError(i))));
  }

  private double clipped(double limit) {
    return risks ? Math.max(0, Math.min(1, limit)) : limit;
  }

  /** Adds p_value, for the hypothesis that each is zero. */
  Columns withPValues(Columns table) {
    return table.put("p_value", each(i -> Normal.twoSidedTail(statistic(i))));
  }

  /** The p-value for the hypothesis that all are zero. */
  double globalPValue(SupT largest) {
    return largest.tail(
        Arrays.stream(each(this::statistic))
            .filter(t -> !Double.isNaN(t))
            .max()
            .orElse(Double.NaN));
  }
}
