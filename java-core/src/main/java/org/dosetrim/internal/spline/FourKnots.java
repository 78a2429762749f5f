package org.dosetrim.internal.spline;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.internal.inference.ShapeTerms;
import org.dosetrim.internal.levels.DoseCells;
import org.dosetrim.internal.levels.Levels;
import org.dosetrim.internal.math.Matrices;

/**
 * The fixed curve behind the global tests: a natural cubic spline in the working dose, with knots
 * at the 5%, 35%, 65% and 95% quantiles of the levels that are fitted. Nothing in it is tuned, so a
 * plain F test holds. See {@link ShapeTerms}.
 */
final class FourKnots {
  private static final double[] QUANTILES = {0.05, 0.35, 0.65, 0.95};
  private static final int KNOTS = QUANTILES.length;

  /** A term that keeps less of its squared length apart from the earlier ones is not estimated. */
  private static final double COLLINEAR = 1e-10;

  private final Levels levels;
  private final boolean withZero;

  /**
   * A constant, a line and two bends at each level, or null with too few levels. They are
   * orthonormal under the levels' shares, so that groups and imputed data sets have the same terms.
   */
  private final double[][] basis;

  FourKnots(Levels levels, List<LevelTable> groups) {
    this.levels = levels;
    withZero = levels.count() > levels.onAxis();
    int[] used =
        groups.stream()
            .flatMapToInt(own -> Arrays.stream(own.fitted))
            .distinct()
            .sorted()
            .toArray();
    basis = used.length < KNOTS ? null : basis(used);
  }

  private double[][] basis(int[] used) {
    double[] nodes = Arrays.stream(used).mapToDouble(j -> levels.get(j).mean()).toArray();
    double total = Arrays.stream(used).mapToDouble(j -> levels.get(j).share()).sum();
    double[] shares = Arrays.stream(used).mapToDouble(j -> levels.get(j).share() / total).toArray();
    double[] knots = new double[KNOTS];
    // A heap may hold two of the quantiles, and a knot then moves to the next level.
    for (int k = 0, place = -1; k < KNOTS; k++) {
      int wanted = Math.max(place + 1, DoseCells.reaching(shares, QUANTILES[k]));
      place = Math.min(wanted, used.length - KNOTS + k);
      knots[k] = nodes[place];
    }
    double[][] orthonormal =
        Matrices.orthonormal(
            Matrices.matrix(
                KNOTS, used.length, (k, i) -> Math.sqrt(shares[i]) * term(k, nodes[i], knots)));
    double[][] terms = new double[KNOTS][levels.count()];
    for (int k = 0; k < KNOTS; k++) {
      for (int i = 0; i < used.length; i++) {
        terms[k][used[i]] = orthonormal[k][i] / Math.sqrt(shares[i]);
      }
    }
    return terms;
  }

  private static double term(int k, double dose, double[] knots) {
    return k < 2 ? Math.pow(dose - knots[0], k) : bend(k - 2, dose, knots) - bend(2, dose, knots);
  }

  private static double bend(int knot, double dose, double[] knots) {
    double last = knots[KNOTS - 1];
    return (Math.pow(Math.max(0, dose - knots[knot]), 3) - Math.pow(Math.max(0, dose - last), 3))
        / (last - knots[knot]);
  }

  int terms() {
    return KNOTS - 1 + (withZero ? 1 : 0);
  }

  /** For each term, its weights on a table's entries, or null where it cannot be estimated. */
  double[][] weights(LevelTable table) {
    double[][] weights = new double[terms()][];
    if (table.spline == null) {
      return weights;
    }
    double[] precisions = Arrays.stream(table.variances).map(variance -> 1 / variance).toArray();
    if (withZero && table.informs(levels.onAxis())) {
      double total = Arrays.stream(precisions).sum();
      weights[KNOTS - 1] = table.onLevels(Arrays.stream(precisions).map(p -> p / total).toArray());
      weights[KNOTS - 1][levels.onAxis()] = -1;
    }
    if (basis != null) {
      leastSquares(table, precisions, weights);
    }
    return weights;
  }

  /** The constant comes first in the design, and is no term. */
  private void leastSquares(LevelTable table, double[] precisions, double[][] weights) {
    int size = table.fitted.length;
    if (size < KNOTS) {
      return;
    }
    double[] roots = Arrays.stream(precisions).map(Math::sqrt).toArray();
    double[][] design =
        Matrices.matrix(KNOTS, size, (k, i) -> roots[i] * basis[k][table.fitted[i]]);
    double[][] spanning = Arrays.copyOf(Matrices.orthonormal(design), KNOTS);
    double[][] triangle =
        Matrices.matrix(KNOTS, KNOTS, (k, l) -> Matrices.dot(design[k], spanning[l]));
    if (IntStream.range(0, KNOTS)
        .anyMatch(
            k -> !(Math.pow(triangle[k][k], 2) > COLLINEAR * Matrices.dot(design[k], design[k])))) {
      return;
    }
    for (int term = 0; term < KNOTS - 1; term++) {
      double[] unit = new double[KNOTS];
      unit[1 + term] = 1;
      double[] scaled = Matrices.combine(Matrices.solve(triangle, unit), spanning);
      weights[term] = table.onLevels(Matrices.vector(size, i -> scaled[i] * roots[i]));
    }
  }
}
