package org.dosetrim.internal.learner;

import static org.dosetrim.internal.learner.Fits.fit;
import static org.dosetrim.internal.learner.Fits.normal;
import static org.dosetrim.internal.learner.Fits.ones;
import static org.dosetrim.internal.learner.Fits.rmse;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dosetrim.Learner.Family;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.math.RowSets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each kind of pattern, against its known truth on rows that the learner has not seen. */
class SearchTest {
  private static final int ROWS = 2000;
  private static final double[] LEVELS = normal(new Random(0), 1, 40)[0];

  /** Columns 0 to 7 are normal, 8 is a date, 9 a code, and the rest mark a category of 20. */
  enum Pattern {
    STEP(x -> x[0] > 0.3 ? 2 : 0),
    WEEKEND(x -> x[8] % 7 > 4 ? 2 : 0),
    CODE(x -> LEVELS[(int) (x[9] - 6e10)]),
    PRODUCT(x -> x[1] * x[6]),
    TRIPLE(x -> Math.tanh(x[1]) * Math.tanh(x[3]) * Math.tanh(x[5]) * 4),
    SLOPE_BY_CATEGORY(x -> x[2] * Matrices.dot(Arrays.copyOfRange(x, 10, 29), LEVELS)),
    SLANTED_EDGE(x -> x[0] + x[1] - x[2] > 0.5 ? 2.5 : 0),
    RING(x -> x[0] * x[0] + x[1] * x[1] < 1.4 ? 2.5 : 0),
    SURFACE(x -> 1.5 * Math.sin(1.5 * x[0] + x[1]) + Math.cos(x[0] - 2 * x[1]));

    @SuppressWarnings("ImmutableEnumChecker")
    private final ToDoubleFunction<double[]> ofRow;

    Pattern(ToDoubleFunction<double[]> ofRow) {
      this.ofRow = ofRow;
    }

    double[] at(double[][] x) {
      return Matrices.vector(
          x[0].length, i -> ofRow.applyAsDouble(Matrices.vector(x.length, j -> x[j][i])));
    }
  }

  private static double[][] covariates(Random random, int rows) {
    double[][] x = normal(random, 29, rows);
    for (int row = 0; row < rows; row++) {
      x[8][row] = random.nextInt(365);
      x[9][row] = 6e10 + random.nextInt(LEVELS.length);
      int level = random.nextInt(20);
      for (int k = 0; k < 19; k++) {
        x[10 + k][row] = level == k ? 1 : 0;
      }
    }
    return x;
  }

  /** The share of the truth's variance that the fit misses. */
  @SuppressWarnings("EnumOrdinal")
  private static double missed(Pattern pattern, Family family, int rows) {
    Random random = new Random(pattern.ordinal());
    double[][] x = covariates(random, rows);
    double[][] fresh = covariates(random, ROWS);
    GridModel model = fit(x, Fits.target(pattern.at(x), family, random), family, ones(rows), 0);
    double[] predicted = model.predict(fresh);
    double[] truth = pattern.at(fresh);
    if (family == Family.BINOMIAL) {
      Arrays.setAll(truth, i -> 1 / (1 + Math.exp(-truth[i])));
    } else if (family == Family.VARIANCE) {
      Arrays.setAll(predicted, i -> Math.log(predicted[i]));
    }
    return Math.pow(rmse(predicted, truth) / MeanVariance.of(truth).sd(), 2);
  }

  @ParameterizedTest
  @EnumSource
  void aMeanIsFound(Pattern pattern) {
    double missed = missed(pattern, Family.GAUSSIAN, ROWS);
    assertTrue(missed < 0.1, "missed " + missed);
  }

  @ParameterizedTest
  @EnumSource
  void soAreAProbabilityAndAVariance(Pattern pattern) {
    for (Family family : List.of(Family.BINOMIAL, Family.VARIANCE)) {
      double missed = missed(pattern, family, 3 * ROWS);
      assertTrue(missed < 0.2, family + " missed " + missed);
    }
  }

  @Test
  void moreRowsGiveACloserFit() {
    assertTrue(
        missed(Pattern.SURFACE, Family.GAUSSIAN, 20 * ROWS)
            < missed(Pattern.SURFACE, Family.GAUSSIAN, ROWS) / 4);
  }

  /** The mean product of two models' errors is the bias of a trend. */
  @Test
  void aModelThatTakesTheDoseSharesLessOfAnotherModelsErrorOnARoughMap() {
    Random random = new Random(23);
    double[] shared = new double[2];
    for (int round = 0; round < 8; round++) {
      double[][] towns = normal(random, 25, 3);
      double[][] x = normal(random, 3, 1000);
      double[][] fresh = normal(random, 3, ROWS);
      double[] signal = ofNearest(towns, x);
      double[] truth = ofNearest(towns, fresh);
      double[] first = fit(x, Fits.target(signal, Family.GAUSSIAN, random), 0).predict(fresh);
      double[] y = Fits.target(signal, Family.GAUSSIAN, random);
      for (int doses = 0; doses < 2; doses++) {
        double[] second = fit(x, y, doses).predict(fresh);
        shared[doses] +=
            Matrices.sum(
                Matrices.vector(ROWS, i -> (first[i] - truth[i]) * (second[i] - truth[i])));
      }
    }
    assertTrue(Math.abs(shared[1]) < 0.75 * shared[0], Arrays.toString(shared));
  }

  /** A town has two coordinates and a value. */
  private static double[] ofNearest(double[][] towns, double[][] x) {
    return Matrices.vector(
        x[0].length,
        i ->
            Candidate.greatest(
                List.of(towns), town -> -Math.hypot(town[0] - x[0][i], town[1] - x[1][i]))[2]);
  }

  @Test
  void noiseSeldomPassesForAPattern() {
    Random random = new Random(20);
    int found = 0;
    for (int round = 0; round < 40; round++) {
      double[][] x = covariates(random, 500);
      // Heavy tails, so that single rows offer themselves.
      double[] y = Matrices.vector(500, i -> Math.exp(random.nextGaussian()));
      Sample sample = Fits.sample(x, y, Family.GAUSSIAN, ones(500), 0);
      Structure structure = Search.find(sample, RowSets.all(10), List.of(), round).structure();
      found += structure.terms().isEmpty() && structure.network().isEmpty() ? 0 : 1;
    }
    assertTrue(found <= 8, found + " of 40");
  }

  @Test
  void aCategoryIsOneAxis() {
    double[][] x = covariates(new Random(21), 500);
    List<BinnedAxis> axes = Fits.sample(x, x[0], Family.GAUSSIAN, ones(500), 0).axes();
    assertEquals(11, axes.size());
    assertArrayEquals(IntStream.range(10, 29).toArray(), axes.get(10).axis().columns());
  }

  @ParameterizedTest
  @EnumSource
  void unitsDoNotChangeTheFit(Pattern pattern) {
    Random random = new Random(22);
    double[][] x = covariates(random, 700);
    double[] y = Fits.target(pattern.at(x), Family.GAUSSIAN, random);
    // Codes of eleven digits would not survive the multiplication.
    Arrays.setAll(x[9], i -> x[9][i] - 6e10);
    double[][] other =
        Matrices.matrix(x.length, 700, (j, i) -> 0.37 * (j + 1) * (x[j][i] - x[j][0]));
    double[] inOther = fit(other, Matrices.vector(700, i -> 1000 * y[i] + 5), 0).predict(other);
    assertArrayEquals(
        fit(x, y, 0).predict(x), Matrices.vector(700, i -> (inOther[i] - 5) / 1000), 1e-9);
  }
}
