package org.dosetrim.internal.panel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.dosetrim.internal.math.Matrices;
import org.junit.jupiter.api.Test;

/** The projection against least squares on a column for each level. */
class ProjectionTest {
  private static final int ROWS = 120;
  private static final double[] VALUES = new Random(1).doubles(ROWS, 5, 9).toArray();

  private static Category drawn(int levels, long seed) {
    return Category.of(new Random(seed).ints(ROWS, 0, levels).asDoubleStream().toArray());
  }

  private static double[] leastSquares(List<Category> categories, double[] weights) {
    List<double[]> columns = new ArrayList<>();
    for (Category each : categories) {
      IntStream.range(columns.isEmpty() ? 0 : 1, each.count())
          .forEach(
              level ->
                  columns.add(Matrices.vector(ROWS, row -> each.codes()[row] == level ? 1 : 0)));
    }
    double[][] weighted =
        Matrices.matrix(columns.size(), ROWS, (j, row) -> weights[row] * columns.get(j)[row]);
    double[][] gram =
        Matrices.matrix(
            columns.size(), columns.size(), (i, j) -> Matrices.dot(weighted[i], columns.get(j)));
    return Matrices.combine(
        Matrices.solve(gram, Matrices.times(weighted, VALUES)), columns.toArray(double[][]::new));
  }

  @Test
  void unbalancedWeightedCategoriesAreFittedTogether() {
    List<Category> three = List.of(drawn(25, 2), drawn(7, 3), drawn(4, 4));
    double[] weights = new Random(5).doubles(ROWS, 0.2, 3).toArray();
    assertArrayEquals(
        leastSquares(three, weights), new Projection(three, weights).explained(VALUES), 1e-9);
  }

  @Test
  void theOtherRowsExplainWhatTheyWouldAlone() {
    Category units = Category.of(Matrices.vector(ROWS, row -> Math.floorDiv(row, 6)));
    Category periods = Category.of(Matrices.vector(ROWS, row -> row % 6));
    for (Projection projection :
        List.of(
            new Projection(List.of(units), new Random(2).doubles(ROWS, 0.2, 3).toArray()),
            new Projection(List.of(units, periods), Matrices.vector(ROWS, row -> 1)))) {
      double[] found =
          projection.explainedByOthers(VALUES, Category.of(VALUES), projection.categories().size());
      for (int row : new int[] {0, 17, 119}) {
        double[] without = projection.weights().clone();
        without[row] = 0;
        assertEquals(leastSquares(projection.categories(), without)[row], found[row], 1e-9);
      }
    }
  }

  @Test
  void droppingOneSingletonCanMakeAnother() {
    List<Category> two =
        List.of(
            Category.of(new double[] {0, 1, 1, 2, 2, 3, 3}),
            Category.of(new double[] {0, 0, 1, 1, 2, 1, 2}));
    assertArrayEquals(
        new int[] {0, 1, 2},
        new Projection(two, Matrices.vector(7, row -> 1)).singletons().stream().toArray());
  }

  @Test
  void rakedProbabilitiesSumToEachUnitsCounts() {
    Category units = drawn(25, 2);
    int[] received = new Random(3).ints(ROWS, 0, 3).toArray();
    double[] raked =
        Raking.raked(
            new Projection(List.of(units), Matrices.vector(ROWS, row -> 1)),
            new Random(4).doubles(3 * ROWS, 0.1, 1).toArray(),
            received);
    for (int dose : new int[] {0, 1, 2}) {
      assertArrayEquals(
          units.sums(row -> received[row] == dose ? 1 : 0),
          units.sums(row -> raked[3 * row + dose]),
          1e-7);
    }
  }

  @Test
  void levelsFollowTheOrderOfAnyValues() {
    for (double shift : new double[] {0, -3, 0.5, 1e12}) {
      Category found = Category.of(new double[] {7 + shift, 2 + shift, 7 + shift, 4 + shift});
      assertArrayEquals(new int[] {2, 0, 2, 1}, found.codes());
      assertArrayEquals(new int[] {1, 1, 2}, found.sizes());
    }
  }
}
