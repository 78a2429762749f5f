package org.dosetrim;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Influence values against numerical derivatives. A small population is given as weighted rows, and
 * its nuisances are its own conditional means, so each estimate is the estimand itself.
 */
class InfluenceTest {
  private static final int STRATA = 5;
  private static final int ROWS = STRATA * 3 * 2;
  private static final double[] Y = new Random(1).doubles(ROWS, 0, 4).toArray();
  private static final double[] MASS =
      new Random(2).doubles(ROWS).map(u -> 0.02 + u * u * u).toArray();
  private static final double T = 0.25;

  /** Row i is in stratum i / 6 and has dose (i / 2) % 3. */
  private static Plain population(double[] mass, boolean discrete, double epsilon) {
    Sample s = new Sample();
    s.discrete = discrete;
    s.grid = new double[] {0, 1, 2};
    s.y = Y;
    s.weights = mass;
    s.a = IntStream.range(0, ROWS).mapToDouble(i -> (i / 2) % 3).toArray();
    s.mu = new double[ROWS][3];
    s.density = new double[ROWS][3];
    for (int i = 0; i < ROWS; i++) {
      int first = i / 6 * 6;
      for (int level = 0; level < 3; level++) {
        int k = first + 2 * level;
        s.density[i][level] = (mass[k] + mass[k + 1]) / Arrays.stream(mass, first, first + 6).sum();
        s.mu[i][level] = (mass[k] * Y[k] + mass[k + 1] * Y[k + 1]) / (mass[k] + mass[k + 1]);
      }
    }
    Plain plain = new Plain(s);
    plain.t = T;
    plain.h = 0.8;
    plain.softness = 0.5;
    plain.epsilon = epsilon;
    return plain;
  }

  /** The estimand from its definition, with no influence function in it. */
  private static double estimand(Plain plain, String kind) {
    plain.untrimmed = kind.equals("untrimmed");
    double low = 1e-3;
    double high = 1;
    for (int step = 0; kind.equals("trim") && step < 60; step++) {
      plain.t = (low + high) / 2;
      if (plain.mean(plain.values(1).s()) > 0.6) {
        low = plain.t;
      } else {
        high = plain.t;
      }
    }
    Plain.Values v = plain.values(1);
    if (kind.equals("effect")) {
      Plain.Values o = plain.values(0);
      return plain.mean(plain.each(i -> v.m()[i] * o.s()[i] - o.m()[i] * v.s()[i]))
          / plain.mean(plain.each(i -> v.s()[i] * o.s()[i]));
    }
    return plain.mean(v.m()) / plain.mean(v.s());
  }

  static Stream<Object[]> cases() {
    return Stream.of("trimmed", "ratio_eif", "untrimmed", "trim", "effect")
        .flatMap(
            kind ->
                Stream.of(true, false)
                    .flatMap(
                        discrete ->
                            Stream.of(Double.NaN, 0.08)
                                .map(epsilon -> new Object[] {kind, discrete, epsilon})));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void influenceIsTheDerivativeOfTheEstimand(String kind, boolean discrete, double epsilon) {
    Plain plain = population(MASS, discrete, epsilon);
    Settings settings = plain.settings().at(1);
    Result result =
        switch (kind) {
          case "trim" -> plain.s.curve(settings.trim(0.4));
          case "effect" -> plain.s.effect(settings.threshold(T).reference(0));
          default ->
              plain.s.curve(
                  settings
                      .threshold(T)
                      .estimator(Estimator.valueOf(kind.toUpperCase(Locale.ROOT))));
        };
    assertEquals(estimand(plain, kind), result.table().get(0).estimate(), 1e-9);
    double[][] influence = result.influence();
    double step = 1e-7;
    for (int row = 0; row < ROWS; row++) {
      double[] more = MASS.clone();
      double[] less = MASS.clone();
      more[row] += step;
      less[row] -= step;
      double change =
          estimand(population(more, discrete, epsilon), kind)
              - estimand(population(less, discrete, epsilon), kind);
      assertEquals(change / (2 * step) * Arrays.stream(MASS).sum(), influence[row][0], 1e-6);
    }
  }
}
