package org.dosetrim.internal.learner;

import static org.dosetrim.internal.learner.Fits.normal;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.dosetrim.Learner.Family;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.math.RowSets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The default learner's numerical parts, against plain second implementations. */
class MembersTest {
  private static final int ROWS = 1500;

  /** A term at a row, straight from its definition. */
  private static double term(Basis basis, float[][] z, int term, int row) {
    DoubleUnaryOperator factor = value -> Math.max(-4, Math.min(4, value));
    if (term >= basis.firstPair) {
      int[] pair = basis.pairs[term - basis.firstPair];
      return factor.applyAsDouble(z[pair[0]][row]) * factor.applyAsDouble(z[pair[1]][row]);
    }
    if (term < basis.firstWave) {
      return term == 0 ? 1 : z[term - 1][row];
    }
    int column = basis.curves[(term - basis.firstWave) / 10];
    Scale scale = basis.scales[column];
    double place =
        64
            * Math.max(
                0, Math.min(1, (z[column][row] - scale.low()) / (scale.high() - scale.low())));
    double angle = ((term - basis.firstWave) % 10 + 1) * Math.PI / 64;
    return (1 - place % 1) * Math.cos(angle * Math.floor(place))
        + place % 1 * Math.cos(angle * Math.floor(place + 1));
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void ridgeFitsAreThoseOfNewtonsMethodOnTheWholeMatrix(Family family) {
    Random random = new Random(0);
    double[][] x = normal(random, 3, ROWS + 1);
    double[] y =
        Fits.target(
            Matrices.vector(ROWS + 1, i -> Math.sin(2 * x[0][i]) + x[1][i] * x[2][i] / 2),
            family,
            random);
    Sample sample =
        Fits.sample(x, y, family, Matrices.vector(ROWS + 1, i -> 0.1 + 1.8 * i / ROWS), 1);
    Basis basis = new Basis(sample, new int[] {0, 1}, false);
    Prior prior = new Prior(1, 1, 0.1, 0);
    double[][] terms =
        Matrices.matrix(ROWS, basis.size, (row, k) -> term(basis, sample.z(), k, row));
    double[] beta = new double[basis.size];
    double[][] hessian = null;
    for (int round = 0; round < 25; round++) {
      double[] deviations = basis.deviations(prior);
      hessian =
          Matrices.matrix(
              beta.length,
              beta.length,
              (j, k) ->
                  j == k ? (family == Family.VARIANCE ? 10 : 1) / Math.pow(deviations[j], 2) : 0);
      double[] gradient = Matrices.times(hessian, beta);
      for (int row = 0; row < ROWS; row++) {
        double eta = Matrices.dot(terms[row], beta);
        double mean =
            family == Family.GAUSSIAN
                ? eta
                : family == Family.BINOMIAL ? 1 / (1 + Math.exp(-eta)) : Math.exp(eta);
        double slope = (mean - sample.y()[row]) / (family == Family.VARIANCE ? mean : 1);
        double bend = family == Family.BINOMIAL ? mean * (1 - mean) : 1;
        TermBlock.addScaled(gradient, sample.weights()[row] * slope, terms[row]);
        for (int j = 0; j < beta.length; j++) {
          TermBlock.addScaled(hessian[j], sample.weights()[row] * bend * terms[row][j], terms[row]);
        }
      }
      TermBlock.addScaled(beta, -1, Matrices.solve(hessian, gradient));
    }
    double[] gap = new Ridge(sample, basis, sample.target()).solve(prior, null);
    TermBlock.addScaled(gap, -1, beta);
    double standardErrors = Math.sqrt(Matrices.dot(gap, Matrices.times(hessian, gap)));
    assertEquals(0, standardErrors, family == Family.GAUSSIAN ? 1e-8 : 0.1);
  }

  @Test
  void aSharedGramMatrixIsThatOfTheRows() {
    double[][] x = normal(new Random(1), 4, ROWS);
    Sample whole = Fits.sample(x, x[0], Family.GAUSSIAN, Matrices.vector(ROWS, i -> i % 5), 1);
    Basis basis = new Basis(whole, new int[] {0, 1, 2}, false);
    for (Sample sample : List.of(whole, whole.within(cell -> cell != 1))) {
      assertArrayEquals(Gram.of(basis, sample, sample.rows()), sample.gram(basis), 1e-9);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 64, 65, 2000, 1_000_000})
  void binsCountTheCutsBelowAValue(int values) {
    Random random = new Random(2);
    double[] column = Matrices.vector(5000, i -> 6e10 + random.nextInt(values));
    double[] sorted = Arrays.stream(column).sorted().toArray();
    Axis axis = Axis.ofNumber(0, sorted, Scale.of(column, RowSets.all(5000), sorted), 256, false);
    assertEquals(values > 5000 ? 256 : Arrays.stream(column).distinct().count(), axis.bins());
    double[] fresh = Matrices.vector(300, i -> 6e10 + (random.nextDouble() * 1.2 - 0.1) * values);
    char[] bins = axis.bin(new double[][] {fresh});
    for (int i = 0; i < fresh.length; i++) {
      double value = fresh[i];
      assertEquals(Arrays.stream(axis.cuts()).filter(cut -> cut < value).count(), bins[i]);
    }
  }

  @Test
  void aBrokenLineIsTheRidgeRegressionOnItsHats() {
    Random random = new Random(3);
    double[] z = Arrays.stream(normal(random, 1, 40)[0]).sorted().toArray();
    double[] weights = Matrices.vector(40, bin -> random.nextInt(4));
    double[] sums = Matrices.vector(40, bin -> weights[bin] * random.nextGaussian());
    int[] knots = {0, 7, 8, 25, 39};
    double[][] hats = new double[knots.length][40];
    for (int k = 1; k < knots.length; k++) {
      for (int bin = knots[k - 1]; bin <= knots[k]; bin++) {
        hats[k][bin] = (z[bin] - z[knots[k - 1]]) / (z[knots[k]] - z[knots[k - 1]]);
        hats[k - 1][bin] = 1 - hats[k][bin];
      }
    }
    RunningSums bins = new RunningSums(z, sums, weights, 0.5);
    double[][] normal =
        Matrices.matrix(
            5,
            5,
            (i, j) ->
                Matrices.dot(Matrices.product(weights, hats[i]), hats[j])
                    + (i == j ? bins.ridge : 0));
    double[] expected = Matrices.combine(Matrices.solve(normal, Matrices.times(hats, sums)), hats);
    BrokenLine line = BrokenLine.fit(bins, knots);
    assertArrayEquals(expected, line.table().get(), 1e-9);
    assertEquals(bins.chiSquare(Matrices.dot(expected, sums)), line.chiSquare(), 1e-9);
  }

  private static double[][] meanProducts(double[][] errors) {
    return Matrices.matrix(
        errors.length,
        errors.length,
        (i, j) -> Matrices.dot(errors[i], errors[j]) / errors[0].length);
  }

  @Test
  void noMoveFromOneMemberToAnotherImprovesTheShares() {
    Random random = new Random(11);
    for (int round = 0; round < 200; round++) {
      double[][] mix = Matrices.matrix(9, 12, (i, j) -> random.nextGaussian() + (j == 0 ? 2 : 0));
      double[][] products = meanProducts(mix);
      double[] shares = Shares.of(products);
      double[] slopes = Matrices.times(products, shares);
      assertEquals(1, Arrays.stream(shares).sum(), 1e-12);
      for (int i = 0; i < 9; i++) {
        assertTrue(
            shares[i] == 0 || (shares[i] > 0 && slopes[i] < MeanVariance.of(slopes).min() + 1e-5));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-9, 1, 1e6})
  void membersThatAreAlikeLeaveTheShareToTheFirstAndAWildOneGetsNone(double size) {
    double[][] noise = normal(new Random(12), 2, 50);
    double[][] errors =
        Matrices.matrix(5, 50, (k, i) -> k < 4 ? size * noise[0][i] : 1e12 * noise[1][i]);
    assertArrayEquals(new double[] {1, 0, 0, 0, 0}, Shares.of(meanProducts(errors)), 1e-6);
  }
}
