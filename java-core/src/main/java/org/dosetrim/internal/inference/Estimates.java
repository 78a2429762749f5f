package org.dosetrim.internal.inference;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Settings;
import org.dosetrim.Status;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.math.StudentT;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.table.Columns;

/**
 * Estimates with their covariance. Every interval, band, test and contrast comes from here.
 *
 * @param df the degrees of freedom of each, or null where intervals are normal
 * @param sizes the effective sample size of each, or null for functions of other estimates
 */
public record Estimates(
    double[] values, double[][] covariance, double[] df, double[] sizes, Scale scale) {

  /** What the values are. The covariance is always that of the values themselves. */
  public enum Scale {
    PLAIN,
    /** Probabilities, whose limits are clipped to [0, 1]. */
    RISK,
    /** Ratios, whose limits, tests and contrasts are made on the log scale. */
    RATIO
  }

  /** The covariance is given row by row. */
  public static Estimates of(
      double[] values, double[] covariance, double[] df, double[] sizes, Scale scale) {
    int size = values.length;
    return new Estimates(
        values,
        IntStream.range(0, size)
            .mapToObj(i -> Arrays.copyOfRange(covariance, i * size, (i + 1) * size))
            .toArray(double[][]::new),
        df,
        sizes,
        scale);
  }

  /** The covariance row by row. */
  public double[] flatCovariance() {
    return Stream.of(covariance).flatMapToDouble(Arrays::stream).toArray();
  }

  /** Some of them, as functions of other estimates. */
  Estimates select(int[] some) {
    return new Estimates(
        Arrays.stream(some).mapToDouble(i -> values[i]).toArray(),
        Matrices.matrix(some.length, some.length, (i, j) -> covariance[some[i]][some[j]]),
        df == null ? null : Arrays.stream(some).mapToDouble(i -> df[i]).toArray(),
        null,
        scale);
  }

  /** The estimates on the scale where their errors are taken to be symmetric. */
  public Estimates symmetric() {
    return scale == Scale.RATIO ? transformed(Math::log, value -> 1 / value, Scale.PLAIN) : this;
  }

  /** The inverse of {@link #symmetric}. */
  public Estimates on(Scale wanted) {
    return wanted == Scale.RATIO
        ? transformed(Math::exp, Math::exp, wanted)
        : new Estimates(values, covariance, df, sizes, wanted);
  }

  private Estimates transformed(
      DoubleUnaryOperator function, DoubleUnaryOperator derivative, Scale result) {
    double[] slopes = Arrays.stream(values).map(derivative).toArray();
    double[][] scaled = new double[values.length][];
    Arrays.setAll(scaled, i -> each(j -> slopes[i] * covariance[i][j] * slopes[j]));
    return new Estimates(Arrays.stream(values).map(function).toArray(), scaled, df, sizes, result);
  }

  /** Differences of the estimates, or for ratios the ratios of them, with weights of 1 and -1. */
  public Estimates compared(double[][] weights) {
    return map(weights).on(scale == Scale.RATIO ? scale : Scale.PLAIN);
  }

  /**
   * W values on the symmetric scale, with covariance W V W'. A missing estimate spoils only the
   * rows of W that use it, and each takes the least degrees of freedom of those that it uses.
   */
  public Estimates map(double[][] weights) {
    Estimates from = symmetric();
    int[][] used =
        Stream.of(weights)
            .map(row -> IntStream.range(0, row.length).filter(i -> row[i] != 0).toArray())
            .toArray(int[][]::new);
    double[] least =
        df == null
            ? null
            : Stream.of(used)
                .mapToDouble(
                    row -> Arrays.stream(row).mapToDouble(i -> df[i]).min().orElse(Double.NaN))
                .toArray();
    Estimates mapped =
        new Estimates(
            new double[used.length],
            new double[used.length][used.length],
            least,
            null,
            Scale.PLAIN);
    for (int r = 0; r < used.length; r++) {
      double[] timesCovariance = new double[values.length];
      for (int i : used[r]) {
        mapped.values[r] += weights[r][i] * from.values[i];
        for (int j = 0; j < values.length; j++) {
          timesCovariance[j] += weights[r][i] * from.covariance[i][j];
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

  public double stdError(int i) {
    return Math.sqrt(Math.max(0, covariance[i][i]));
  }

  /** A value on the symmetric scale. */
  public double centre(int i) {
    return scale == Scale.RATIO ? Math.log(values[i]) : values[i];
  }

  /** Its standard error there. */
  public double spread(int i) {
    return scale == Scale.RATIO ? stdError(i) / values[i] : stdError(i);
  }

  /** A limit on the symmetric scale, as it is reported. */
  public double limit(double symmetric) {
    return switch (scale) {
      case PLAIN -> symmetric;
      case RISK -> Math.max(0, Math.min(1, symmetric));
      case RATIO -> Math.exp(symmetric);
    };
  }

  /** The critical value of one estimate that has the same tail as a normal one. */
  public double critical(int i, double normal) {
    return df == null || (spread(i) == 0 && Double.isNaN(df[i]))
        ? normal
        : StudentT.critical(Normal.twoSidedTail(normal), df[i]);
  }

  /** The two-sided p-value of no difference, or NaN where there is no variance. */
  public double pValue(int i) {
    return df == null
        ? Normal.twoSidedTail(statistic(i))
        : StudentT.twoSidedTail(statistic(i), df[i]);
  }

  private double statistic(int i) {
    return spread(i) > 0 ? Math.abs(centre(i)) / spread(i) : Double.NaN;
  }

  private double[] each(IntToDoubleFunction value) {
    return IntStream.range(0, values.length).mapToDouble(value).toArray();
  }

  /** Adds the columns estimate, std_error, conf_low and conf_high. */
  public Columns withIntervals(Columns table, double level) {
    table.put("estimate", values).put("std_error", each(this::stdError));
    return withLimits(table, "conf", Normal.critical(1 - level));
  }

  private Columns withLimits(Columns table, String prefix, double normal) {
    double[] critical = each(i -> critical(i, normal));
    return table
        .put(prefix + "_low", each(i -> limit(i, -critical[i])))
        .put(prefix + "_high", each(i -> limit(i, critical[i])));
  }

  /** The limit some standard errors above an estimate, or below it. */
  private double limit(int i, double critical) {
    double usual = limit(centre(i) + critical * spread(i));
    double p = limit(values[i]);
    double reach =
        scale == Scale.RISK && df != null
            ? new Events(sizes[i], p).leastReach(critical, spread(i))
            : 0;
    return reach > Math.abs(usual - p) ? limit(p + Math.signum(critical) * reach) : usual;
  }

  /** Whether a row enters the global test. Smoothing may bias an effect, but cannot make one. */
  public static boolean isTested(Status status) {
    return status == Status.OK || status == Status.MISFIT;
  }

  /** How far that limit lies past the symmetric one. It is 0 but for a risk with few events. */
  public double widening(int i, double critical) {
    return limit(i, critical) - limit(centre(i) + critical * spread(i));
  }

  /** Adds p_value, for the hypothesis that each is no difference, and any df. */
  Columns withPValues(Columns table) {
    return withDf(table.put("p_value", each(this::pValue)));
  }

  private Columns withDf(Columns table) {
    return df == null ? table : table.put("df", df);
  }

  /**
   * Puts the estimates, intervals, bands and any p-values in a result's table, which has its
   * statuses.
   *
   * @return the p-value of no difference in any row that {@link #isTested}, or NaN where nothing is
   *     tested
   */
  public double tabulate(Columns table, Settings settings, boolean tested) {
    double level = Setting.LEVEL.in(settings);
    long seed = Setting.SEED.in(settings);
    SupT largest = new SupT(covariance, seed);
    withDf(withLimits(withIntervals(table, level), "band", largest.critical(1 - level)));
    if (!tested) {
      return Double.NaN;
    }
    withPValues(table);
    List<DoseEstimate> rows = table.doseEstimates();
    int[] ok =
        IntStream.range(0, values.length).filter(i -> isTested(rows.get(i).status())).toArray();
    double normalScore =
        Arrays.stream(ok)
            .mapToDouble(i -> df == null ? statistic(i) : Normal.critical(pValue(i)))
            .filter(z -> !Double.isNaN(z))
            .max()
            .orElse(Double.NaN);
    return (ok.length == values.length ? largest : new SupT(select(ok).covariance, seed))
        .tail(normalScore);
  }
}
