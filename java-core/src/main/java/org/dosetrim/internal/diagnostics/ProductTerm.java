package org.dosetrim.internal.diagnostics;

import static org.dosetrim.internal.vector.Backend.MATH;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.math.RowSets;
import org.dosetrim.internal.passes.Block;

/**
 * The square of a standardised covariate, or the product of two.
 *
 * @param sd the term's own, in the sample
 */
record ProductTerm(int first, int second, double sd) implements Serializable {
  private static final int MOST = 6;
  private static final double LEAST_CHI_SQUARE = 9;

  /** About the most multiplications of a scan. Past that it reads fewer rows, or fewer columns. */
  private static final double WORK = 1e7;

  private static final int LEAST_ROWS = 1000;
  private static final int MAX_COLUMNS = 200;

  /** How many of the terms of some covariates are scanned. */
  static int count(int covariates) {
    int columns = Math.min(MAX_COLUMNS, covariates);
    return columns * (columns + 1) / 2;
  }

  /** The few that the dose's residuals follow most clearly, in their sign or in their size. */
  static List<ProductTerm> suspects(ResidualSample sample) {
    int columns = Math.min(MAX_COLUMNS, sample.covariates().size());
    int rows = (int) Math.min(sample.rows(), Math.max(LEAST_ROWS, WORK / count(columns)));
    if (rows == 0) {
      return List.of();
    }
    int[] drawn =
        IntStream.range(0, rows).map(i -> (int) ((long) i * sample.rows() / rows)).toArray();
    double[][] x = RowSets.pick(sample.covariates().subList(0, columns), drawn);
    double[][] squared =
        Arrays.stream(x).map(each -> Matrices.product(each, each)).toArray(double[][]::new);
    double[] chiSquares = new double[columns * columns];
    for (double[] dose : sample.doses()) {
      for (boolean size : new boolean[] {false, true}) {
        double[] own = Matrices.vector(rows, i -> size ? Math.abs(dose[drawn[i]]) : dose[drawn[i]]);
        double mean = Matrices.sum(own) / rows;
        Arrays.setAll(own, i -> own[i] - mean);
        double[] sums = products(x, own);
        double[] squares = products(squared, Matrices.product(own, own));
        for (int k = 0; k < sums.length; k++) {
          chiSquares[k] =
              Math.max(chiSquares[k], squares[k] > 0 ? sums[k] * sums[k] / squares[k] : 0);
        }
      }
    }
    return IntStream.range(0, chiSquares.length)
        .filter(k -> k % columns <= k / columns && chiSquares[k] > LEAST_CHI_SQUARE)
        .boxed()
        .sorted(Comparator.comparingDouble(k -> -(float) chiSquares[k]))
        .filter(k -> isNew(x[k % columns], x[k / columns]))
        .limit(MOST)
        .map(k -> of(k % columns, k / columns, sample))
        .toList();
  }

  /**
   * The square of a column of 0 and 1, or the product of two that exclude each other, is a line.
   */
  private static boolean isNew(double[] first, double[] second) {
    return IntStream.range(0, first.length)
            .mapToDouble(i -> first[i] + Math.PI * second[i])
            .distinct()
            .limit(4)
            .count()
        > (first == second ? 2 : 3);
  }

  private static double[] products(double[][] columns, double[] factors) {
    double[][] left =
        Arrays.stream(columns)
            .map(column -> Matrices.product(column, factors))
            .toArray(double[][]::new);
    double[] sums = new double[left.length * left.length];
    MATH.addProducts(left, columns, IntStream.rangeClosed(1, left.length).toArray(), sums);
    return sums;
  }

  private static ProductTerm of(int first, int second, ResidualSample sample) {
    double[] left = sample.covariates().get(first);
    double[] right = sample.covariates().get(second);
    return new ProductTerm(first, second, MeanVariance.of(Matrices.product(left, right)).sd());
  }

  /** A subject's value, in the term's standard deviations. */
  double at(CovariateSpread spread, Block block, int row) {
    return spread.standardised(block, row, first) * spread.standardised(block, row, second) / sd;
  }

  String name(List<String> covariates) {
    return covariates.get(first)
        + (first == second ? " squared" : " times " + covariates.get(second));
  }
}
