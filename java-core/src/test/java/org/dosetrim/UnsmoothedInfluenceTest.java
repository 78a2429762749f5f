package org.dosetrim;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Influence values against numerical derivatives, as in {@link InfluenceTest}, for a population
 * with a mass at zero, missing outcomes and two groups.
 */
class UnsmoothedInfluenceTest {
  private static final int STRATA = 4;
  private static final int LEVELS = 6;

  /** Each stratum and level has two outcomes that are seen, and one that is missing. */
  private static final int CELL = 3;

  private static final int ROWS = STRATA * LEVELS * CELL;
  private static final double[] Y = new Random(1).doubles(ROWS, 0.2, 0.8).toArray();
  private static final double[] MASS = new Random(2).doubles(ROWS).map(u -> 0.1 + u * u).toArray();
  private static final List<String> GROUPS =
      IntStream.range(0, ROWS).mapToObj(i -> i < ROWS / 2 ? "first" : "second").toList();

  private static Plain population(double[] mass, boolean debias) {
    Sample s = new Sample();
    s.grid = new double[] {1, 2, 3, 4, 5};
    s.weights = mass;
    s.a = IntStream.range(0, ROWS).mapToDouble(i -> (i / CELL) % LEVELS).toArray();
    s.y = IntStream.range(0, ROWS).mapToDouble(i -> i % CELL == 2 ? Double.NaN : Y[i]).toArray();
    s.mu = new double[ROWS][LEVELS - 1];
    s.density = new double[ROWS][LEVELS - 1];
    s.zeroProbability = new double[ROWS];
    s.muZero = new double[ROWS];
    s.missingProbability = new double[ROWS];
    IntToDoubleFunction total = k -> mass[k] + mass[k + 1] + mass[k + 2];
    IntToDoubleFunction mean =
        k -> (mass[k] * Y[k] + mass[k + 1] * Y[k + 1]) / (mass[k] + mass[k + 1]);
    for (int i = 0; i < ROWS; i++) {
      int first = i - i % (LEVELS * CELL);
      double positive = Arrays.stream(mass, first + CELL, first + LEVELS * CELL).sum();
      s.zeroProbability[i] = total.applyAsDouble(first) / (total.applyAsDouble(first) + positive);
      s.muZero[i] = mean.applyAsDouble(first);
      s.missingProbability[i] = mass[i - i % CELL + 2] / total.applyAsDouble(i - i % CELL);
      Arrays.setAll(
          s.density[i], node -> total.applyAsDouble(first + CELL * (node + 1)) / positive);
      Arrays.setAll(s.mu[i], node -> mean.applyAsDouble(first + CELL * (node + 1)));
    }
    Plain plain = new Plain(s);
    plain.t = 0.13;
    plain.zeroThreshold = 0.15;
    plain.h = 1.2;
    plain.softness = 0.5;
    plain.debias = debias;
    return plain;
  }

  /** From its definition, with no influence function in it, among the subjects from some row on. */
  private static double estimand(Plain plain, String kind, int firstRow) {
    ToDoubleFunction<double[]> mean =
        values -> plain.mean(plain.each(i -> i >= firstRow ? values[i] : 0));
    if (kind.equals("curve") || kind.equals("slope")) {
      double[][] parts =
          kind.equals("slope")
              ? plain.slope(2.4, false)
              : new double[][] {plain.values(2.4).m(), plain.values(2.4).s()};
      return mean.applyAsDouble(parts[0]) / mean.applyAsDouble(parts[1]);
    }
    double[][] parts = plain.effect(2.4, 0, false);
    double atDose = mean.applyAsDouble(parts[0]) / mean.applyAsDouble(parts[2]);
    double atZero = mean.applyAsDouble(parts[1]) / mean.applyAsDouble(parts[2]);
    return kind.equals("difference")
        ? atDose - atZero
        : atDose / atZero * (kind.equals("ratio") ? 1 : (1 - atZero) / (1 - atDose));
  }

  static Stream<Object[]> cases() {
    return Stream.of("curve", "slope", "difference", "ratio", "odds_ratio")
        .flatMap(
            kind ->
                Stream.of(
                    new Object[] {kind, true, false},
                    new Object[] {kind, false, false},
                    new Object[] {kind, true, true}));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void influenceIsTheDerivativeOfTheEstimand(String kind, boolean debias, boolean grouped) {
    Plain plain = population(MASS, debias);
    Settings settings =
        plain.settings().at(2.4).threshold(plain.t).with("by", grouped ? GROUPS : null);
    Result result =
        switch (kind) {
          case "curve" -> plain.s.curve(settings);
          case "slope" -> plain.s.slope(settings);
          default -> plain.s.effect(settings.with("contrast", kind));
        };
    int column = grouped ? 1 : 0;
    int firstRow = column * ROWS / 2;
    assertEquals(estimand(plain, kind, firstRow), result.table().get(column).estimate(), 1e-9);
    double[][] influence = result.influence();
    double step = 1e-6;
    for (int row = 0; row < ROWS; row++) {
      double[] more = MASS.clone();
      double[] less = MASS.clone();
      more[row] += step;
      less[row] -= step;
      double change =
          estimand(population(more, debias), kind, firstRow)
              - estimand(population(less, debias), kind, firstRow);
      assertEquals(change / (2 * step) * Arrays.stream(MASS).sum(), influence[row][column], 1e-6);
    }
  }
}
