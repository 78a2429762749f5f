package org.dosetrim.internal.spline;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dosetrim.internal.levels.DoseCells;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.tuning.TuningPath;

/**
 * What the tables of all groups say of their common bandwidth, in standard deviations of the axis:
 * the restricted likelihood, with a flat prior on sqrt(tau). The likelihood's own maximum smooths a
 * weak bend away.
 */
final class BandwidthPosterior {
  /** From nearly through every level to nearly a line. */
  static final double[] GRID = TuningPath.geometric(0.02, 5, 70);

  /** Any narrower goes through every level too, but with fewer correct digits. */
  static final double NARROWEST = 1e-3;

  /** With few levels the mean of tau is set by where the grid ends, and not by the data. */
  private static final double MAX_MEAN_OVER_MEDIAN = 4;

  private final List<LevelTable> tables;
  private final List<double[]> contrasts;
  private final double[] logProbabilities;
  private final double[] probabilities;

  BandwidthPosterior(List<LevelTable> groups) {
    tables = groups.stream().filter(table -> table.spline != null).toList();
    contrasts =
        tables.stream()
            .map(table -> table.spline.contrasts(table.ofFitted(table.entries)))
            .toList();
    // sqrt(tau) goes as 1 / h^2, and the grid is even in log(h).
    double[] logs = Arrays.stream(GRID).map(h -> logLikelihood(h) - 2 * Math.log(h)).toArray();
    double total = Matrices.logOfSum(logs);
    logProbabilities = Arrays.stream(logs).map(log -> log - total).toArray();
    probabilities = Arrays.stream(logProbabilities).map(Math::exp).toArray();
  }

  /** Those of the grid. */
  double[] logProbabilities() {
    return logProbabilities;
  }

  double logLikelihood(double bandwidth) {
    return IntStream.range(0, tables.size())
        .mapToDouble(
            group -> {
              SmoothingSpline spline = tables.get(group).spline;
              return spline.logLikelihood(contrasts.get(group), spline.tau(bandwidth));
            })
        .sum();
  }

  /** Each point's probability is spread over the step around it. */
  double median() {
    int place = DoseCells.reaching(probabilities, 0.5);
    double within = (0.5 - Arrays.stream(probabilities, 0, place).sum()) / probabilities[place];
    return GRID[place] * Math.pow(GRID[1] / GRID[0], within - 0.5);
  }

  /** The posterior mean of tau over its median: near 1, unless the data leave a bend in doubt. */
  double meanOverMedian() {
    double median = median();
    double[] ratios = Arrays.stream(GRID).map(h -> Math.pow(median / h, 4)).toArray();
    return Math.min(MAX_MEAN_OVER_MEDIAN, Matrices.dot(probabilities, ratios));
  }

  /**
   * Chooses the median, or the candidate nearest to it. A candidate's risk is how far its log
   * likelihood falls short of the best one's.
   *
   * @param candidates in the dose's unit, and empty for "auto"
   * @param unit that of the bandwidth
   */
  TuningPath choose(double[] candidates, double unit) {
    double median = unit * median();
    double[] tried =
        (candidates.length > 0
                ? Arrays.stream(candidates)
                : DoubleStream.concat(
                    Arrays.stream(GRID).map(h -> unit * h), DoubleStream.of(median)))
            .sorted()
            .distinct()
            .toArray();
    double[] logs = Arrays.stream(tried).map(h -> logLikelihood(h / unit)).toArray();
    double best = Arrays.stream(logs).max().orElseThrow();
    return new TuningPath(
        Setting.BANDWIDTH.name(),
        "risk",
        tried,
        Arrays.stream(logs).map(log -> best - log).toArray(),
        TuningPath.least(Arrays.stream(tried).map(h -> Math.abs(Math.log(h / median))).toArray()));
  }
}
