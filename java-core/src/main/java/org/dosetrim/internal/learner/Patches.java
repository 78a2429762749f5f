package org.dosetrim.internal.learner;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.core.source64.SplitMix64;

/**
 * The mean residual of the rows nearby, for a fit whose surface is intricate. Such a fit has missed
 * some detail, and the dose's model has missed the same. Patches predict no better, but their noise
 * only widens an interval, where that detail would bias it.
 *
 * @param columns the covariates in which the surface bends
 */
record Patches(int[] columns, List<Partition> partitions) implements Serializable {
  static final Patches NONE = new Patches(new int[0], List.of());

  private static final int PARTITIONS = 16;

  /**
   * A surface misses about as much chi-square as it has parameters. It is intricate where that is
   * this many times what is negligible. Curves of one covariate miss far less, and do not count.
   */
  private static final double INTRICATE = 6;

  /** A row's patches show about half of the detail that it lies on. */
  private static final double GAIN = 2;

  static Patches of(SearchRows rows, JointFit fit, long seed) {
    Network network = fit.structure().network();
    List<Term> bent =
        fit.structure().terms().stream()
            .filter(term -> term.cost() > 1 && numbersIn(rows, term).findAny().isPresent())
            .toList();
    int[] columns =
        IntStream.concat(
                network.inputs().stream().mapToInt(Input::column),
                bent.stream().flatMapToInt(term -> numbersIn(rows, term)))
            .filter(column -> column < rows.sample.covariates())
            .distinct()
            .sorted()
            .toArray();
    double ofProducts =
        bent.stream().filter(term -> term.shapes().size() > 1).mapToDouble(Term::cost).sum();
    if (columns.length < 2 || network.parameters() + ofProducts < INTRICATE * rows.negligible()) {
      return NONE;
    }
    // Cuts follow the surface and the residuals, so that a patch lies along an edge.
    double[] guide = network.values(rows::column, rows.count);
    bent.stream()
        .filter(term -> numbersIn(rows, term).count() == term.shapes().size())
        .forEach(term -> TermBlock.addScaled(guide, 1, rows.values(term)));
    TermBlock.addScaled(guide, -1, fit.residuals().slopes);
    double[][] x = Arrays.stream(columns).mapToObj(rows::column).toArray(double[][]::new);
    SplitMix64 random = new SplitMix64(seed);
    return new Patches(
        columns,
        Stream.generate(() -> Partition.grow(x, guide, fit.residuals(), random))
            .limit(PARTITIONS)
            .toList());
  }

  /** The columns of those of its shapes that are functions of a quantity. */
  private static IntStream numbersIn(SearchRows rows, Term term) {
    return term.shapes().stream()
        .filter(shape -> rows.isNumber(shape.axis()) && !shape.byLevel())
        .mapToInt(shape -> rows.axes.get(shape.axis()).column());
  }

  /** What they add to the linear predictor, from standardised and clipped columns. */
  double[] values(IntFunction<double[]> z, int rows) {
    double[][] x = Arrays.stream(columns).mapToObj(z).toArray(double[][]::new);
    double[] sums = new double[rows];
    for (Partition partition : partitions) {
      for (int row = 0; row < rows; row++) {
        sums[row] += GAIN / PARTITIONS * partition.valueAt(x, row);
      }
    }
    return sums;
  }
}
