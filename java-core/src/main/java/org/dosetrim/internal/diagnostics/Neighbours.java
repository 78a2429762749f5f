package org.dosetrim.internal.diagnostics;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.panel.Category;

/**
 * One way to guess a subject's dose residual from those of similar subjects in other clusters.
 *
 * @param covariates those in which they are alike, or none if that takes many
 * @param smooth turns the weighted residuals into each subject's guess
 */
record Neighbours(List<Integer> covariates, UnaryOperator<double[]> smooth) {
  /** About how many subjects share a fine cell, and how many coarse cells a covariate has. */
  private static final int PER_CELL = 12;

  private static final int COARSE = 8;

  /**
   * How many of the covariates that the models use most are taken alone, in pairs and multiplied.
   */
  private static final int ALONE = 40;

  private static final int PAIRED = 6;
  private static final int MULTIPLIED = 12;

  /**
   * Each is made only as it is read.
   *
   * @param imputed whether some values were imputed. Subjects who got one donor's value are alike
   *     in dose and outcome, which is no confounding, so the cells are then kept large
   */
  static Stream<Neighbours> all(
      ResidualSample sample, List<ProductTerm> suspects, boolean imputed) {
    Builder builder = new Builder(sample);
    List<Integer> used = builder.byUse();
    List<List<Integer>> sets = new ArrayList<>();
    // The models may not have noticed a code at all, so every covariate is tried alone.
    IntStream.range(0, used.size())
        .filter(k -> k < ALONE || builder.ranks(used.get(k)).count() > 2)
        .forEach(k -> sets.add(List.of(used.get(k))));
    for (int second = 1; second < Math.min(PAIRED, used.size()); second++) {
      for (int first : used.subList(0, second)) {
        sets.add(List.of(first, used.get(second)));
      }
      sets.add(used.subList(0, second + 1));
    }
    suspects.forEach(term -> sets.add(List.of(term.first(), term.second())));
    // The expected outcome would not do. It holds the noise of both models, and so links them.
    if (sample.predictsDose()) {
      sets.add(List.of(used.size()));
    }
    return Stream.concat(
        sets.stream()
            .map(set -> set.stream().distinct().sorted().toList())
            .distinct()
            .flatMap(set -> builder.grids(set, imputed ? 2 * COARSE : sample.rows())),
        builder.regressions(used.subList(0, Math.min(MULTIPLIED, used.size()))));
  }

  private static final class Builder {
    private final ResidualSample sample;
    private final int rows;

    /** The covariates, and then the expected dose. */
    private final List<double[]> columns;

    private final Category[] ranks;

    Builder(ResidualSample sample) {
      this.sample = sample;
      rows = sample.rows();
      columns =
          Stream.concat(sample.covariates().stream(), sample.fitted().stream().limit(1)).toList();
      ranks = new Category[columns.size()];
    }

    /** Rounding keeps a change of unit from breaking ties. */
    Category ranks(int column) {
      if (ranks[column] == null) {
        double[] values = columns.get(column);
        boolean fitted = column >= sample.covariates().size();
        ranks[column] =
            Category.of(fitted ? Matrices.vector(rows, i -> (float) values[i]) : values);
      }
      return ranks[column];
    }

    /** Each row's quantile group. Ties stay together. */
    private int[] bins(int column, int count) {
      Category own = ranks(column);
      int[] binOf = new int[own.count()];
      for (int level = 0, below = 0; level < binOf.length; below += own.sizes()[level++]) {
        binOf[level] =
            binOf.length <= count
                ? level
                : (int) ((long) count * (2L * below + own.sizes()[level]) / (2L * rows));
      }
      int[] bins = new int[rows];
      for (int row = 0; row < rows; row++) {
        bins[row] = binOf[own.codes()[row]];
      }
      return bins;
    }

    /** The covariates, by the share of the fitted values' variance that each explains. */
    List<Integer> byUse() {
      double[] shares = new double[sample.covariates().size()];
      for (double[] fitted : sample.fitted()) {
        double mean = Matrices.sum(fitted) / rows;
        double[] centred = Matrices.vector(rows, row -> fitted[row] - mean);
        double total = Matrices.dot(centred, centred);
        for (int column = 0; column < shares.length && total > 0; column++) {
          double[] sums = new double[COARSE];
          double[] sizes = new double[COARSE];
          int[] bins = bins(column, COARSE);
          for (int row = 0; row < rows; row++) {
            sums[bins[row]] += centred[row];
            sizes[bins[row]]++;
          }
          shares[column] +=
              Matrices.sum(Matrices.vector(COARSE, k -> sums[k] * sums[k] / (sizes[k] + 1)))
                  / total;
        }
      }
      return IntStream.range(0, shares.length)
          .boxed()
          .sorted(Comparator.comparingDouble(column -> -(float) shares[column]))
          .toList();
    }

    /** A coarse grid over some columns and a fine one. Values that repeat are cells too. */
    Stream<Neighbours> grids(List<Integer> set, int finest) {
      int fine = (int) Math.max(2, Math.pow((double) rows / PER_CELL, 1.0 / set.size()));
      int most = set.stream().mapToInt(column -> ranks(column).count()).max().orElseThrow();
      boolean repeats = set.size() == 1 && most < 0.75 * rows;
      List<Integer> named =
          set.get(0) < sample.covariates().size() && set.size() <= 3 ? set : List.of();
      return IntStream.of(
              Math.min(fine, Math.max(2, COARSE / set.size())), fine, repeats ? most : fine)
          .map(count -> Math.min(count, Math.min(most, finest)))
          .distinct()
          .mapToObj(count -> new Neighbours(named, cellMeans(set, count)));
    }

    private UnaryOperator<double[]> cellMeans(List<Integer> set, int count) {
      int[] cells = new int[rows];
      for (int column : set) {
        int[] bins = bins(column, count);
        for (int row = 0; row < rows; row++) {
          cells[row] = cells[row] * count + bins[row];
        }
      }
      int size = (int) Math.round(Math.pow(count, set.size()));
      double[] totals = ofOthers(cells, size, sample.weights());
      return values -> {
        double[] means = ofOthers(cells, size, values);
        for (int row = 0; row < rows; row++) {
          means[row] = totals[row] > 1e-9 ? means[row] / totals[row] : 0;
        }
        return means;
      };
    }

    /** For each row, the sum of some values over the rows of its cell in other clusters. */
    private double[] ofOthers(int[] cells, int size, double[] values) {
      double[] all = new double[size];
      for (int row = 0; row < rows; row++) {
        all[cells[row]] += values[row];
      }
      double[] own = new double[size];
      double[] sums = new double[rows];
      double[] units = sample.units();
      for (int from = 0, to = 0; from < rows; from = to) {
        for (; to < rows && units[to] == units[from]; to++) {
          own[cells[to]] += values[to];
        }
        for (int row = from; row < to; row++) {
          sums[row] = all[cells[row]] - own[cells[row]];
        }
        for (int row = from; row < to; row++) {
          own[cells[row]] = 0;
        }
      }
      return sums;
    }

    /** For what is spread too thinly for any grid: all the covariates, and all products of some. */
    Stream<Neighbours> regressions(List<Integer> multiplied) {
      List<double[]> x = sample.covariates();
      List<int[]> pairs = new ArrayList<>();
      for (int k = 0; k < multiplied.size(); k++) {
        for (int other : multiplied.subList(0, k)) {
          pairs.add(new int[] {other, multiplied.get(k)});
        }
      }
      return Stream.of(
          new Neighbours(List.of(), values -> summed(x.stream(), values)),
          new Neighbours(
              List.of(),
              values ->
                  summed(
                      pairs.stream().map(pair -> Matrices.product(x.get(pair[0]), x.get(pair[1]))),
                      values)));
    }

    /** The sum of the regressions on each of some columns, fitted without a row's own cluster. */
    private double[] summed(Stream<double[]> terms, double[] values) {
      double[] guesses = new double[rows];
      int[] oneCell = new int[rows];
      terms.forEach(
          term -> {
            double mean = Matrices.sum(term) / rows;
            double[] centred = Matrices.vector(rows, row -> term[row] - mean);
            double square =
                Matrices.dot(Matrices.product(centred, sample.weights()), centred) + 1e-9;
            double[] sums = ofOthers(oneCell, 1, Matrices.product(centred, values));
            for (int row = 0; row < rows; row++) {
              guesses[row] += centred[row] * sums[row] / square;
            }
          });
      return guesses;
    }
  }
}
