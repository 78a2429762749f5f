package org.dosetrim.internal.spline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.levels.Levels;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.score.Comparison;
import org.dosetrim.internal.score.Linearisation;
import org.dosetrim.internal.score.Means;
import org.dosetrim.internal.score.Moment;
import org.dosetrim.internal.score.Score;
import org.dosetrim.internal.sums.MomentSums;

/**
 * One group's estimate at each level: the table that the spline goes through. Its entries are the
 * score's estimates, or where those compare each level with the one below, their running sums.
 */
final class LevelTable {
  /** A level whose population is a smaller share than this gets no weight. */
  private static final double LEAST_SHARE = 0.01;

  /** Nor does one whose outcomes carry less of their due weight: it is only the outcome's model. */
  private static final double LEAST_WEIGHT = 0.05;

  final double[] entries;

  /** The plug-in share of the subjects in each level's population. */
  final double[] shares;

  /** For a comparison, the centred mean at each level's base. */
  final double[] baseMeans;

  /** The levels on the axis that the spline goes through. */
  final int[] fitted;

  final double[] variances;

  private final NoiseModel noise;

  /** Null where there are too few of them. */
  final SmoothingSpline spline;

  private final MomentSums sums;
  private final Levels levels;
  private final Grid grid;
  private final boolean chained;

  /** By level, as {@link MomentSums#coefficients} gives them. They are zero with no population. */
  private final double[][] coefficients;

  private final double[][] baseCoefficients;

  /** That of the score's estimates. */
  private final double[][] covariance;

  LevelTable(PreparedData data, Axis axis, Score score, MomentSums sums, boolean chained) {
    this.sums = sums;
    this.chained = chained;
    levels = Levels.of(data);
    grid = data.layout.grid();
    int count = levels.count();
    shares = Matrices.vector(count, j -> sums.at(j).of(Moment.PLUGIN_DEN));
    entries = new double[count];
    baseMeans = new double[count];
    coefficients = read(score::linearise, entries);
    baseCoefficients =
        score instanceof Comparison comparison ? read(comparison::meanAtBase, baseMeans) : null;
    for (int j = 1; chained && j < count; j++) {
      entries[j] += entries[j - 1];
    }
    covariance = sums.covariance(coefficients);
    fitted = fittedLevels();
    int[] pieces = pieces(fitted);
    boolean enough = fitted.length > 0 && fitted.length >= pieces[fitted.length - 1] + 3;
    double[] scores = normalScores();
    noise = enough ? fitNoise(scores, data.summary.outcomes.variance()) : null;
    variances =
        enough
            ? Matrices.vector(fitted.length, i -> noise.at(scores[i]) * perSubject(fitted[i]))
            : null;
    spline =
        enough
            ? new SmoothingSpline(
                Arrays.stream(fitted).mapToDouble(axis::node).toArray(), variances, pieces)
            : null;
  }

  private double[][] read(Function<Means, Linearisation> estimator, double[] estimates) {
    double[][] found = new double[estimates.length][];
    for (int j = 0; j < found.length; j++) {
      Linearisation linearisation = estimator.apply(sums.at(j));
      estimates[j] = populated(j) ? linearisation.estimate() : 0;
      found[j] = sums.coefficients(linearisation, j);
      if (!populated(j)) {
        Arrays.fill(found[j], 0);
      }
    }
    return found;
  }

  private boolean populated(int level) {
    return shares[level] >= LEAST_SHARE;
  }

  /** The sum of the weights on a level's outcomes, which with the right probabilities is near 1. */
  private double weight(int level) {
    return sums.at(level).of(Moment.OUTCOME_WEIGHT) / shares[level];
  }

  boolean informs(int level) {
    return populated(level)
        && weight(level) >= LEAST_WEIGHT
        && levels.within(grid, level)
        && sums.weightedUnits() > 1;
  }

  double effectiveN(int level) {
    return sums.effectiveN(Moment.OUTCOME_WEIGHT, level);
  }

  /** The mean number of clusters that inform a fitted level. */
  double typicalClusters() {
    return Arrays.stream(fitted)
        .mapToDouble(level -> sums.effectiveClusters(Moment.OUTCOME_WEIGHT, level))
        .average()
        .orElse(0);
  }

  /** The mean share of the subjects in a level's population. */
  double typicalShare() {
    return Arrays.stream(shares).average().orElseThrow();
  }

  /** A level alone in its piece says nothing of the spline's shape. */
  private int[] fittedLevels() {
    int[] informed = IntStream.range(0, levels.onAxis()).filter(this::informs).toArray();
    int[] pieces = pieces(informed);
    return IntStream.range(0, informed.length)
        .filter(i -> Arrays.stream(pieces).filter(piece -> piece == pieces[i]).count() > 1)
        .map(i -> informed[i])
        .toArray();
  }

  /** A running sum starts afresh across two levels that share too few subjects to compare. */
  private int[] pieces(int[] some) {
    int[] pieces = new int[some.length];
    for (int i = 1; chained && i < some.length; i++) {
      boolean linked = IntStream.rangeClosed(some[i - 1] + 1, some[i]).allMatch(this::populated);
      pieces[i] = pieces[i - 1] + (linked ? 0 : 1);
    }
    return pieces;
  }

  /** A level's working variance, over that of one effective subject. */
  private double perSubject(int level) {
    return Math.pow(Math.max(1, weight(level)), 2) / effectiveN(level);
  }

  private double[] normalScores() {
    double[] all = levels.shares();
    return Arrays.stream(fitted)
        .mapToDouble(j -> Normal.quantile(Arrays.stream(all, 0, j).sum() + all[j] / 2))
        .toArray();
  }

  /**
   * From the differences between neighbours, in which the noise that all levels share cancels. So
   * it takes in weights, clusters and missing outcomes.
   */
  private NoiseModel fitNoise(double[] scores, double ofOutcome) {
    double[] perSubject = Arrays.stream(fitted).mapToDouble(this::perSubject).toArray();
    // Outcomes with no noise must still leave the entries some.
    double least = 1e-12 * (ofOutcome > 0 ? ofOutcome : 1);
    List<NoiseModel.Rough> rough = new ArrayList<>();
    for (int i = 1; i < fitted.length; i++) {
      double[] difference = new double[entries.length];
      difference[fitted[i]] = 1;
      difference[fitted[i - 1]] = -1;
      double both = perSubject[i] + perSubject[i - 1];
      double upper = perSubject[i] / both;
      double lower = 1 - upper;
      rough.add(
          new NoiseModel.Rough(
              upper * scores[i] + lower * scores[i - 1],
              Math.max(least, variance(difference) / both),
              0.5
                  / (upper * upper / effectiveN(fitted[i])
                      + lower * lower / effectiveN(fitted[i - 1]))));
    }
    return new NoiseModel(rough);
  }

  /** The typical standard deviation of one effective subject. */
  double noise() {
    return Math.sqrt(noise.typical());
  }

  /** The sampling variance of a weighted sum of the entries. */
  double variance(double[] weights) {
    double[] own = onEstimates(weights);
    return Matrices.dot(own, Matrices.times(covariance, own));
  }

  private double[] onEstimates(double[] onEntries) {
    double[] weights = onEntries.clone();
    for (int j = weights.length - 2; chained && j >= 0; j--) {
      weights[j] += weights[j + 1];
    }
    return weights;
  }

  /** Of a figure for every level, those of the fitted ones. */
  double[] ofFitted(double[] byLevel) {
    return Arrays.stream(fitted).mapToDouble(j -> byLevel[j]).toArray();
  }

  /** Weights on the fitted levels, as weights on every level. */
  double[] onLevels(double[] onFitted) {
    double[] weights = new double[entries.length];
    IntStream.range(0, fitted.length).forEach(i -> weights[fitted[i]] = onFitted[i]);
    return weights;
  }

  /** Adds to a column the influence value of a weighted sum of the entries. */
  void addInfluence(MomentMap map, int column, double[] weights) {
    map.add(column, onEstimates(weights), coefficients);
  }

  /** The same for the means at the bases. */
  void addBaseInfluence(MomentMap map, int column, double[] weights) {
    map.add(column, weights, baseCoefficients);
  }

  /** What multiplies the weights on the outcomes at each level, in a weighted sum of entries. */
  double[] perShare(double[] weights) {
    return Matrices.vector(weights.length, j -> weights[j] == 0 ? 0 : weights[j] / shares[j]);
  }
}
