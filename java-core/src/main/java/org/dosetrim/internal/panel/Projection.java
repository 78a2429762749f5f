package org.dosetrim.internal.panel;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.InputException;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.MeanVariance;

/**
 * Weighted least squares on the levels of some categories, which never become columns. Conjugate
 * gradients reach the limit of alternating projections in far fewer rounds, and in one for one
 * category.
 *
 * @param weights for each row. One with none gets a fitted value, but its own value may be NaN
 */
public record Projection(List<Category> categories, double[] weights) {
  private static final double TOLERANCE = 1e-12;
  private static final int MAX_ROUNDS = 20_000;

  /** A smaller share of a variance is rounding error. */
  private static final double NOTHING = 1e-14;

  /** A row is as good as alone where the others have a smaller share of its level's weight. */
  private static final double ALONE = 1e-6;

  /** The same among the rows where some values are not NaN. */
  public Projection whereSeen(double[] values) {
    return new Projection(
        categories,
        Matrices.vector(values.length, row -> Double.isNaN(values[row]) ? 0 : weights[row]));
  }

  /** The part of some values that the categories explain. A level with no weight has no effect. */
  public double[] explained(double[] values) {
    double mean = moments(values).mean();
    double[] left =
        Matrices.vector(values.length, row -> weights[row] > 0 ? values[row] - mean : 0);
    List<double[]> totals =
        categories.stream().map(each -> each.sums(row -> weights[row])).toList();
    double[] fitted = new double[values.length];
    double[] direction = new double[values.length];
    double enough = TOLERANCE * TOLERANCE * product(left, left);
    double last = Double.POSITIVE_INFINITY;
    for (int round = 0; round < MAX_ROUNDS; round++) {
      double[] means = new double[values.length];
      double size = addLevelMeans(left, totals, means);
      if (!(size > enough)) {
        return Matrices.vector(values.length, row -> mean + fitted[row]);
      }
      double carried = size / last;
      Arrays.setAll(direction, row -> means[row] + carried * direction[row]);
      double step = size / product(direction, direction);
      for (int row = 0; row < fitted.length; row++) {
        fitted[row] += step * direction[row];
        left[row] -= step * direction[row];
      }
      last = size;
    }
    throw new InputException(
        "The columns of `fixed_effects` are linked by too few rows to be told apart. Leave one out.");
  }

  /** Adds up each row's level means over the categories, and gives their weighted squares. */
  private double addLevelMeans(double[] values, List<double[]> totals, double[] out) {
    double squares = 0;
    for (int k = 0; k < totals.size(); k++) {
      double[] total = totals.get(k);
      double[] sums = categories.get(k).sums(row -> weights[row] * values[row]);
      double[] means =
          Matrices.vector(sums.length, level -> total[level] > 0 ? sums[level] / total[level] : 0);
      int[] codes = categories.get(k).codes();
      for (int row = 0; row < out.length; row++) {
        out[row] += means[codes[row]];
      }
      squares += Matrices.dot(sums, means);
    }
    return squares;
  }

  /**
   * What the other rows explain of each row's value, or NaN for one that is alone in a level. It is
   * exact for one category and for single rows of a balanced panel, and otherwise near.
   *
   * @param spells the rows that are left out together. Each lies within a level of the first
   *     category
   * @param leaving how many of the categories they are left out of
   */
  public double[] explainedByOthers(double[] values, Category spells, int leaving) {
    double[] explained = explained(values);
    double[] ofSpells =
        spells.sums(row -> weights[row] > 0 ? weights[row] * (values[row] - explained[row]) : 0);
    double[] spellWeights = spells.sums(row -> weights[row]);
    double[] residuals = new double[values.length];
    for (int k = 0; k < leaving; k++) {
      double[] totals = categories.get(k).sums(row -> weights[row]);
      for (int row = 0; row < values.length; row++) {
        double total = totals[categories.get(k).codes()[row]];
        int spell = spells.codes()[row];
        double others = total - (k == 0 ? spellWeights[spell] : weights[row]);
        residuals[row] =
            others < ALONE * total
                ? Double.NaN
                : k == 0
                    ? values[row] - explained[row] + ofSpells[spell] / others
                    : residuals[row] * total / others;
      }
    }
    return Matrices.vector(
        values.length, row -> weights[row] == 0 ? explained[row] : values[row] - residuals[row]);
  }

  /** What they leave, which is 0 in a row with no weight. */
  public double[] within(double[] values) {
    double[] explained = explained(values);
    return Matrices.vector(
        values.length, row -> weights[row] > 0 ? values[row] - explained[row] : 0);
  }

  /** The share of some columns' variance that they leave. It is 0 for constants. */
  public double withinShare(List<double[]> columns) {
    double left = columns.stream().mapToDouble(column -> moments(within(column)).variance()).sum();
    double share = left / columns.stream().mapToDouble(column -> moments(column).variance()).sum();
    return share > NOTHING ? share : 0;
  }

  public MeanVariance moments(double[] values) {
    MeanVariance moments = new MeanVariance();
    IntStream.range(0, values.length).forEach(row -> moments.add(values[row], weights[row]));
    return moments;
  }

  double product(double[] left, double[] right) {
    double sum = 0;
    for (int row = 0; row < left.length; row++) {
      sum += weights[row] * left[row] * right[row];
    }
    return sum;
  }

  /** How many rows have any weight. */
  public long rows() {
    return Arrays.stream(weights).filter(weight -> weight > 0).count();
  }

  /** Those rows less the effects that are fitted, or fewer where some effects repeat others. */
  public long freedom() {
    long levels =
        categories.stream()
            .flatMapToDouble(each -> Arrays.stream(each.sums(row -> weights[row])))
            .filter(total -> total > 0)
            .count();
    return Math.max(0, rows() - levels + categories.size() - 1);
  }

  /** The rows with weight that are alone in a level, or come to be once such rows are left out. */
  public BitSet singletons() {
    BitSet alone = new BitSet();
    for (int before = -1; alone.cardinality() > before; ) {
      before = alone.cardinality();
      for (Category category : categories) {
        double[] counts = category.sums(row -> weights[row] > 0 && !alone.get(row) ? 1 : 0);
        IntStream.range(0, weights.length)
            .filter(row -> weights[row] > 0 && counts[category.codes()[row]] == 1)
            .forEach(alone::set);
      }
    }
    return alone;
  }
}
