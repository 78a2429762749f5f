package org.dosetrim;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every estimator against the plain implementation, on the grid quadrature. */
class EstimatorsTest {
  private static final double[] AT = {-2.2, 0.3, 1.5};

  static Stream<Plain> designs() {
    List<Plain> designs = new ArrayList<>();
    for (int bits = 0; bits < 32; bits++) {
      Sample sample = Sample.normal(300, 23, bits);
      sample = (bits & 1) == 0 ? sample : sample.tabulate();
      sample = (bits & 2) == 0 ? sample : sample.weigh(bits);
      Plain plain = new Plain((bits & 4) == 0 ? sample : sample.clustered(60, bits));
      plain.epsilon = (bits & 8) == 0 ? Double.NaN : 0.02;
      plain.kernel = (bits & 16) == 0 ? Kernel.GAUSSIAN : Kernel.EPANECHNIKOV;
      plain.h = 0.7;
      designs.add(plain);
    }
    Plain discrete = new Plain(Sample.levels(400, 1).weigh(2));
    return Stream.concat(designs.stream(), Stream.of(discrete));
  }

  private static double[] doses(Plain plain) {
    return plain.s.discrete ? plain.s.grid : AT;
  }

  private static Settings settings(Plain plain) {
    return plain.settings().at(doses(plain)).threshold(plain.t);
  }

  private static void assertRow(double estimate, double error, DoseEstimate row) {
    assertEquals(estimate, row.estimate(), 1e-10 * Math.max(1, Math.abs(estimate)));
    assertEquals(error, row.stdError(), 1e-10 * Math.max(1, error));
  }

  @ParameterizedTest
  @MethodSource("designs")
  void trimmed(Plain plain) {
    Result result = plain.s.curve(settings(plain).level(0.9));
    Plain.Values first = plain.values(doses(plain)[0]);
    for (int d = 0; d < 3; d++) {
      Plain.Values v = plain.values(doses(plain)[d]);
      double[] influence = plain.ratioInfluence(v.num(), v.den());
      DoseEstimate row = result.table().get(d);
      assertRow(plain.mean(v.num()) / plain.mean(v.den()), plain.standardError(influence), row);
      assertEquals(plain.mean(v.den()), row.retained(), 1e-11);
      assertEquals(row.estimate() + 1.6448536269514722 * row.stdError(), row.confHigh(), 1e-10);
      assertEquals(
          plain.covariance(plain.ratioInfluence(first.num(), first.den()), influence),
          result.covariance()[d][0],
          1e-10);
      double[] w = plain.weights();
      double[] r = plain.each(i -> w[i] * v.r()[i]);
      assertEquals(
          Math.pow(Arrays.stream(r).sum(), 2) / Arrays.stream(r).map(x -> x * x).sum(),
          row.effectiveN(),
          1e-8);
    }
  }

  @ParameterizedTest
  @MethodSource("designs")
  void oneStepRatio(Plain plain) {
    for (DoseEstimate row : plain.s.curve(settings(plain).estimator(Estimator.RATIO_EIF)).table()) {
      Plain.Values v = plain.values(row.dose());
      double kept = plain.mean(v.s());
      double plugin = plain.mean(v.m()) / kept;
      double[] uncentred = plain.each(i -> plugin + (v.num()[i] - plugin * v.den()[i]) / kept);
      double estimate = plain.mean(uncentred);
      assertRow(estimate, plain.standardError(plain.each(i -> uncentred[i] - estimate)), row);
    }
  }

  @ParameterizedTest
  @MethodSource("designs")
  void comparisonEstimators(Plain plain) {
    plain.untrimmed = true;
    for (double dose : doses(plain)) {
      Function<Estimator, DoseEstimate> row =
          estimator -> plain.s.curve(settings(plain).at(dose).estimator(estimator)).table().get(0);
      Plain.Values v = plain.values(dose);
      assertRow(
          plain.mean(v.num()),
          plain.standardError(plain.ratioInfluence(v.num(), plain.each(i -> 1))),
          row.apply(Estimator.UNTRIMMED));

      double[] kept = plain.each(i -> plain.pi.apply(i, dose) > plain.t ? 1 : 0);
      DoseEstimate plugin = row.apply(Estimator.PLUGIN);
      assertEquals(
          plain.mean(plain.each(i -> kept[i] * plain.interpolate(plain.s.mu[i], dose)))
              / plain.mean(kept),
          plugin.estimate(),
          1e-10);
      assertTrue(Double.isNaN(plugin.stdError()));

      int[] subset = IntStream.range(0, plain.n).filter(i -> kept[i] > 0).toArray();
      Plain within = new Plain(plain.s.rows(subset));
      double[] values = within.each(i -> v.num()[subset[i]]);
      assertRow(
          within.mean(values),
          within.standardError(within.ratioInfluence(values, within.each(i -> 1))),
          row.apply(Estimator.DR_SUBSET));
    }
  }

  @ParameterizedTest
  @MethodSource("designs")
  void effect(Plain plain) {
    double reference = doses(plain)[1];
    Result result = plain.s.effect(settings(plain).reference(reference));
    Plain.Values o = plain.values(reference);
    for (int d : new int[] {0, 2}) {
      Plain.Values v = plain.values(doses(plain)[d]);
      double[] top =
          plain.each(
              i ->
                  (v.num()[i] * o.s()[i] + v.m()[i] * o.den()[i] - v.m()[i] * o.s()[i])
                      - (o.num()[i] * v.s()[i] + o.m()[i] * v.den()[i] - o.m()[i] * v.s()[i]));
      double[] bottom =
          plain.each(i -> v.den()[i] * o.s()[i] + v.s()[i] * o.den()[i] - v.s()[i] * o.s()[i]);
      if (plain.mean(bottom) > 0) {
        assertRow(
            plain.mean(top) / plain.mean(bottom),
            plain.standardError(plain.ratioInfluence(top, bottom)),
            result.table().get(d));
      } else {
        assertEquals(Status.NO_SUPPORT, result.table().get(d).status());
      }
    }
    DoseEstimate same = result.table().get(1);
    assertEquals(
        List.of(0.0, 0.0, Double.NaN), List.of(same.estimate(), same.stdError(), same.pValue()));
    assertEquals(
        plain
            .s
            .effect(settings(plain).reference(reference).at(doses(plain)[0], doses(plain)[2]))
            .globalPValue(),
        result.globalPValue(),
        1e-12);
  }

  @Test
  void binaryEffectIsTheAppendixProposition() {
    Sample s = Sample.normal(500, 2, 3);
    Random random = new Random(4);
    s.discrete = true;
    s.grid = new double[] {0, 1};
    double[] p = Arrays.stream(s.mean).map(x -> 1 / (1 + Math.exp(-2 * x))).toArray();
    s.density =
        Arrays.stream(p)
            .mapToObj(probability -> new double[] {1 - probability, probability})
            .toArray(double[][]::new);
    Arrays.setAll(s.a, i -> random.nextDouble() < p[i] ? 1 : 0);
    Plain plain = new Plain(s);
    plain.epsilon = 0.02;
    double[] kept = plain.each(i -> plain.indicator(p[i]) * plain.indicator(1 - p[i]));
    double[] den =
        plain.each(
            i ->
                kept[i]
                    + (plain.derivative(p[i]) * plain.indicator(1 - p[i])
                            - plain.indicator(p[i]) * plain.derivative(1 - p[i]))
                        * (s.a[i] - p[i]));
    double[] num =
        plain.each(
            i ->
                den[i] * (s.mu[i][1] - s.mu[i][0])
                    + kept[i]
                        * (s.a[i] * (s.y[i] - s.mu[i][1]) / p[i]
                            - (1 - s.a[i]) * (s.y[i] - s.mu[i][0]) / (1 - p[i])));
    assertRow(
        plain.mean(num) / plain.mean(den),
        plain.standardError(plain.ratioInfluence(num, den)),
        s.effect(plain.settings().threshold(plain.t)).table().get(1));
  }

  @ParameterizedTest
  @EnumSource(Quadrature.class)
  void manyDosesWithTheirOwnThresholdsMatchOneAtATime(Quadrature quadrature) {
    Sample s = Sample.normal(200, 31, 5);
    double[] at = Sample.steps(-2, 2, 150);
    double[] thresholds =
        IntStream.range(0, 150).mapToDouble(d -> d < 100 ? 0.05 : 0.001 * d).toArray();
    Settings settings = Settings.defaults().bandwidth(0.3).quadrature(quadrature);
    List<DoseEstimate> together = s.curve(settings.at(at).threshold(thresholds)).table();
    for (int d = 0; d < at.length; d += 7) {
      DoseEstimate alone = s.curve(settings.at(at[d]).threshold(thresholds[d])).table().get(0);
      assertRow(alone.estimate(), alone.stdError(), together.get(d));
    }
  }
}
