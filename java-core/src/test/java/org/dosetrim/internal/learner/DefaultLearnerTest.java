package org.dosetrim.internal.learner;

import static org.dosetrim.internal.learner.Fits.fit;
import static org.dosetrim.internal.learner.Fits.normal;
import static org.dosetrim.internal.learner.Fits.ones;
import static org.dosetrim.internal.learner.Fits.rmse;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.Learner.Family;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.MeanVariance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The whole blend, against known truths. */
class DefaultLearnerTest {
  /** It needs both the search and the products with the last two columns. */
  private static double[] steps(double[][] x) {
    int last = x.length - 1;
    return Matrices.vector(
        x[0].length,
        i ->
            (x[0][i] * x[last][i] > 0 ? 1.5 : -1.5)
                + 0.5 * x[1][i] * (x[last - 1][i] + x[last][i]));
  }

  @ParameterizedTest
  @CsvSource({"600,4,1", "600,40,2", "6000,4,2"})
  void predictingOverNodesEqualsPredictingAtEach(int rows, int columns, int doses) {
    Random random = new Random(1);
    for (Family family : Family.values()) {
      double[][] x = normal(random, columns, rows);
      GridModel model = fit(x, Fits.target(steps(x), family, random), family, ones(rows), doses);
      double[][] fresh =
          Matrices.matrix(columns - doses, 2100, (j, i) -> 2 * random.nextGaussian());
      double[][] nodes = Matrices.matrix(70, doses, (k, j) -> 2 * random.nextGaussian());
      double[][] together = model.overNodes(fresh, 2100, nodes);
      for (int node : new int[] {0, 1, 61, 62, 69}) {
        double[][] crossed =
            Matrices.matrix(
                columns,
                2100,
                (j, i) -> j < fresh.length ? fresh[j][i] : nodes[node][j - fresh.length]);
        assertArrayEquals(model.predict(crossed), together[node], 1e-9);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1500, 4000, 6000})
  void aRuleOfThreeThresholdsIsLearnt(int rows) {
    Random random = new Random(2);
    double[][] x = normal(random, 3, rows);
    double[][] fresh = normal(random, 3, rows);
    Function<double[][], double[]> truth =
        z -> Matrices.vector(rows, i -> z[0][i] > 0 && z[1][i] > 0 && z[2][i] > 0 ? 2 : 0);
    double[] y =
        Arrays.stream(truth.apply(x)).map(mean -> mean + 0.2 * random.nextGaussian()).toArray();
    // No sum of terms in one or two of the signs is nearer than 0.25.
    assertTrue(rmse(fit(x, y, 1).predict(fresh), truth.apply(fresh)) < 0.2);
  }

  @ParameterizedTest
  @CsvSource({"1200,3", "1200,40", "6000,3"})
  void weightsSayWhichRowsToFit(int rows, int columns) {
    Random random = new Random(4);
    double[][] x = normal(random, columns, rows);
    double[] truth = steps(x);
    double[] weights = Matrices.vector(rows, i -> random.nextBoolean() ? 2 : 2e-3);
    double[] y = Matrices.vector(rows, i -> weights[i] > 1 ? truth[i] : -truth[i]);
    double[] fitted = fit(x, y, Family.GAUSSIAN, weights, 1).predict(x);
    assertTrue(rmse(fitted, truth) < 0.6 * rmse(new double[rows], truth));
  }

  @Test
  void wideDataAreFittedWellAndKeepAWeakDose() {
    Random random = new Random(6);
    double[][] x = normal(random, 301, 600);
    double[][] fresh = normal(random, 301, 600);
    Function<double[][], double[]> truth =
        z -> Matrices.vector(600, i -> z[200][i] + Math.sin(2 * z[100][i]) + 0.05 * z[300][i]);
    GridModel model = fit(x, Fits.target(truth.apply(x), Family.GAUSSIAN, random), 1);
    assertTrue(rmse(model.predict(fresh), truth.apply(fresh)) < 0.3);
    double[][] atTwo = model.overNodes(Arrays.copyOf(fresh, 300), 600, new double[][] {{-1}, {1}});
    assertTrue(IntStream.range(0, 600).allMatch(i -> atTwo[0][i] != atTwo[1][i]));
  }

  @ParameterizedTest
  @ValueSource(ints = {150, 300})
  void manySmallEffectsAreFoundWithoutBeingSelected(int columns) {
    Random random = new Random(14);
    double[][] x = normal(random, columns, 3000);
    double[][] fresh = normal(random, columns, 3000);
    double[] each = Matrices.vector(columns, j -> 1 / Math.sqrt(columns));
    GridModel model = fit(x, Fits.target(Matrices.combine(each, x), Family.GAUSSIAN, random), 0);
    // Least squares would miss by about sqrt(columns / rows), and thirty columns by over 0.85.
    assertTrue(
        rmse(model.predict(fresh), Matrices.combine(each, fresh))
            < 1.3 * Math.sqrt(columns / 3000.0));
  }

  @Test
  void screeningNoiseDoesNotPassForSignal() {
    Random random = new Random(7);
    double[][] x = normal(random, 500, 300);
    double[][] fresh = normal(random, 500, 300);
    double[] all =
        Stream.of(normal(random, 10, 300))
            .flatMapToDouble(y -> Arrays.stream(fit(x, y, 0).predict(fresh)))
            .toArray();
    assertTrue(rmse(all, new double[all.length]) < 0.15);
  }

  @ParameterizedTest
  @CsvSource({"1e-200,0", "1e200,0", "1,1e9"})
  void neitherAnExtremeUnitNorOneWildValueHidesACovariate(double unit, double wild) {
    Random random = new Random(15);
    double[] truth = normal(random, 1, 1000)[0];
    double[][] x = {Matrices.vector(1000, i -> i == 0 ? wild : unit * truth[i])};
    truth[0] = 0;
    assertTrue(
        rmse(fit(x, Fits.target(truth, Family.GAUSSIAN, random), 0).predict(x), truth) < 0.2);
  }

  private static double[][] awkward(String kind, int rows, Random random) {
    double[] one = normal(random, 1, rows)[0];
    return switch (kind) {
      case "constant" -> new double[][] {ones(rows)};
      case "one" -> new double[][] {one};
      case "binary" -> Matrices.matrix(3, rows, (j, i) -> random.nextInt(2));
      case "rare" -> Matrices.matrix(20, rows, (j, i) -> i == j ? 1 : 0);
      case "copies" -> Matrices.matrix(40, rows, (j, i) -> one[i]);
      default ->
          Matrices.matrix(3, rows, (j, i) -> Math.pow(Math.tan(Math.PI * random.nextDouble()), 3));
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {"constant", "one", "binary", "rare", "copies", "long tails"})
  void awkwardDataGivePredictionsInRange(String kind) {
    Random random = new Random(8);
    for (Family family : Family.values()) {
      for (int rows : new int[] {11, 100, 5200}) {
        double[][] x = awkward(kind, rows, random);
        double[] y =
            Matrices.vector(
                rows,
                i ->
                    family == Family.BINOMIAL
                        ? (i == 4 ? 1 : 0)
                        : Math.pow(Math.tan(Math.PI * random.nextDouble()), 4));
        double[] weights = Matrices.vector(rows, i -> Math.exp(2 * random.nextGaussian() - 2));
        double[][] far =
            Matrices.matrix(
                x.length, 2 * rows, (j, i) -> i < rows ? x[j][i] : 100 * x[j][i - rows] - 50);
        double[] values = fit(x, y, family, weights, rows == 11 ? 0 : 1).predict(far);
        assertTrue(Arrays.stream(values).allMatch(Double::isFinite));
        if (family != Family.GAUSSIAN) {
          assertTrue(MeanVariance.of(values).min() > 0, family + " " + rows);
          assertTrue(MeanVariance.of(values).max() <= MeanVariance.of(y).max() * (1 + 1e-6));
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 30})
  void rareEventsInLargeData(int events) {
    double[][] x = normal(new Random(9), 2, 6000);
    double[] y = Matrices.vector(6000, i -> i < events ? 1 : 0);
    double mean = MeanVariance.of(fit(x, y, Family.BINOMIAL, ones(6000), 1).predict(x)).mean();
    assertEquals(events / 6000.0, mean, events / 12000.0);
  }

  @Test
  void aLoneClusterIsSplitForValidation() {
    double[][] z = normal(new Random(10), 4, 300);
    double[][] x = Arrays.copyOf(z, 3);
    GridModel model =
        new DefaultLearner().fit(Fits.training(x, z[3], Family.GAUSSIAN, ones(300), 1, row -> 0));
    assertTrue(MeanVariance.of(model.predict(x)).sd() < 0.2);
  }
}
