package org.dosetrim;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.dosetrim.internal.math.StudentT;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Debiased curves, effects and ratios, slopes, zeros and missing outcomes, against {@link Plain}.
 */
class UnsmoothedTest {
  static Stream<Object[]> cases() {
    List<Object[]> cases = new ArrayList<>();
    for (Kernel kernel : Kernel.values()) {
      for (String data :
          List.of("plain", "survey", "zeros", "missing", "untrimmed", "everything")) {
        cases.add(new Object[] {kernel, data, true});
        cases.add(new Object[] {kernel, data, false});
      }
    }
    return cases.stream();
  }

  private static Plain plain(Kernel kernel, String data, boolean debias) {
    boolean everything = data.equals("everything");
    Sample sample = Sample.normal(300, 41, 3);
    sample = everything || data.equals("zeros") ? sample.withZeros(4) : sample;
    sample =
        everything || data.equals("survey") ? sample.weigh(5).clustered(40, 6).tabulate() : sample;
    Plain plain = new Plain(everything || data.equals("missing") ? sample.withMissing(7) : sample);
    plain.kernel = kernel;
    plain.h = kernel == Kernel.GAUSSIAN ? 0.5 : 1.3;
    plain.debias = debias;
    plain.untrimmed = data.equals("untrimmed");
    return plain;
  }

  private static Settings settings(Plain plain, double... doses) {
    return plain
        .settings()
        .threshold(plain.t)
        .at(doses)
        .estimator(plain.untrimmed ? Estimator.UNTRIMMED : Estimator.TRIMMED);
  }

  /** Two doses within the grid, with any zero between them. */
  private static double[] doses(Plain plain) {
    return plain.s.muZero == null ? new double[] {-1, 0.7} : new double[] {3, 0, 4.7};
  }

  private static void assertRatio(Plain plain, double[] top, double[] bottom, DoseEstimate row) {
    assertEquals(plain.mean(top) / plain.mean(bottom), row.estimate(), 1e-9);
    assertEquals(plain.standardError(plain.ratioInfluence(top, bottom)), row.stdError(), 1e-9);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void curves(Kernel kernel, String data, boolean debias) {
    Plain plain = plain(kernel, data, debias);
    for (DoseEstimate row : plain.s.curve(settings(plain, doses(plain))).table()) {
      Plain.Values v = plain.values(row.dose());
      assertRatio(plain, v.num(), v.den(), row);
      assertEquals(plain.mean(v.den()), row.retained(), 1e-9);
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void effectsAndTheirRatios(Kernel kernel, String data, boolean debias) {
    Plain plain = plain(kernel, data, debias);
    Settings settings = settings(plain, doses(plain)).reference(0);
    for (DoseEstimate row : plain.s.effect(settings).table()) {
      double[][] v = plain.effect(row.dose(), 0, true);
      assertRatio(plain, plain.each(i -> v[0][i] - v[1][i]), v[2], row);
      assertEquals(plain.mean(v[0]) / plain.mean(v[2]), row.meanAtDose(), 1e-9);
      assertEquals(plain.mean(v[1]) / plain.mean(v[2]), row.meanAtReference(), 1e-9);
    }
    Arrays.setAll(plain.s.y, i -> Math.abs(plain.s.y[i]));
    for (DoseEstimate row : plain.s.effect(settings.contrast(Contrast.RATIO)).table()) {
      double[][] v = plain.effect(row.dose(), 0, true);
      assertRatio(plain, v[0], v[1], row);
      assertEquals(
          row.estimate() * Math.exp(1.959963984540054 * row.stdError() / row.estimate()),
          row.confHigh(),
          1e-9);
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void slopes(Kernel kernel, String data, boolean debias) {
    Plain plain = plain(kernel, data, debias);
    for (DoseEstimate row :
        plain
            .s
            .slope(settings(plain, Arrays.stream(doses(plain)).filter(a -> a != 0).toArray()))
            .table()) {
      double[][] v = plain.slope(row.dose(), true);
      assertRatio(plain, v[0], v[1], row);
      assertEquals(plain.mean(plain.values(row.dose()).den()), row.retained(), 1e-9);
    }
  }

  @ParameterizedTest
  @EnumSource(Kernel.class)
  void exactSlopesAndZerosAgreeWithBruteForce(Kernel kernel) {
    Plain plain = new Plain(Sample.normal(40, 15, 3).withZeros(4));
    plain.kernel = kernel;
    plain.h = 1;
    plain.debias = true;
    plain.pieces = 400;
    double[][] slope = plain.slope(4.3, true);
    assertEquals(
        plain.mean(slope[0]) / plain.mean(slope[1]),
        plain.s.slope(settings(plain, 4.3)).table().get(0).estimate(),
        2e-4);
    double[][] effect = plain.effect(4.3, 0, true);
    assertEquals(
        (plain.mean(effect[0]) - plain.mean(effect[1])) / plain.mean(effect[2]),
        plain.s.effect(settings(plain, 4.3).reference(0)).table().get(0).estimate(),
        2e-4);
  }

  /**
   * Between nodes mu is a chord, so the exact quadrature sees the parabola raised by step^2 / 6.
   */
  @ParameterizedTest
  @CsvSource({
    "GAUSSIAN,GRID,1e-10",
    "EPANECHNIKOV,GRID,1e-10",
    "GAUSSIAN,EXACT,1e-5",
    "EPANECHNIKOV,EXACT,1e-5"
  })
  void debiasRecoversAQuadraticEvenAtTheEnds(
      Kernel kernel, Quadrature quadrature, double tolerance) {
    DoubleUnaryOperator curve = a -> 1 + a - a * a;
    Sample sample = Sample.normal(200, 3, 1);
    sample.grid = Sample.steps(-1, 1, 401);
    Arrays.fill(sample.mu, Arrays.stream(sample.grid).map(curve).toArray());
    Arrays.fill(sample.mean, 0);
    Arrays.fill(sample.sd, 1);
    sample.y = Arrays.stream(sample.a).map(curve).toArray();
    sample.muObserved = sample.y;
    Settings settings =
        Settings.defaults()
            .at(-1, -0.9, 0.2, 1)
            .bandwidth(0.5)
            .threshold(1e-4)
            .kernel(kernel)
            .quadrature(quadrature);
    for (DoseEstimate row : sample.curve(settings.debias(true)).table()) {
      assertEquals(curve.applyAsDouble(row.dose()), row.estimate(), tolerance);
    }
    for (DoseEstimate row : sample.slope(settings.debias(true)).table()) {
      assertEquals(1 - 2 * row.dose(), row.estimate(), 10 * tolerance);
    }
    assertTrue(sample.curve(settings).table().get(0).estimate() > curve.applyAsDouble(-1) + 0.3);
  }

  @Test
  void tooFewNodesInReachGiveNoEstimate() {
    Settings settings =
        Settings.defaults()
            .at(0.1)
            .bandwidth(0.5)
            .kernel(Kernel.EPANECHNIKOV)
            .quadrature(Quadrature.GRID)
            .debias(true);
    assertEquals(
        Status.NO_SUPPORT, Sample.normal(500, 9, 1).curve(settings).table().get(0).status());
  }

  @Test
  void theLogScaleIsTheAnalysisOfTheLogarithm() {
    Sample logs = Sample.normal(500, 21, 1).weigh(2);
    Sample doses = logs.copy();
    doses.a = Arrays.stream(logs.a).map(Math::exp).toArray();
    doses.grid = Arrays.stream(logs.grid).map(Math::exp).toArray();
    Nuisances onLogScale = doses.builder().doseScale(DoseScale.LOG).build();
    Settings settings = Settings.defaults().debias(true);
    List<DoseEstimate> effects = Dosetrim.estimateEffect(onLogScale, settings).table();
    List<DoseEstimate> slopes = Dosetrim.estimateSlope(onLogScale, settings).table();
    List<DoseEstimate> ofLogs = logs.effect(settings).table();
    List<DoseEstimate> slopesOfLogs = logs.slope(settings).table();
    for (int d = 0; d < effects.size(); d++) {
      assertEquals(Math.exp(ofLogs.get(d).dose()), effects.get(d).dose(), 1e-12);
      assertEquals(ofLogs.get(d).confLow(), effects.get(d).confLow(), 1e-9);
      assertEquals(
          slopesOfLogs.get(d).confLow() / slopes.get(d).dose(), slopes.get(d).confLow(), 1e-9);
    }
    assertEquals(10.0, Dosetrim.estimateCurve(onLogScale, settings.at(10)).table().get(0).dose());
  }

  @Test
  void tIntervalsUseSatterthwaitesDegreesOfFreedom() {
    Plain plain = plain(Kernel.GAUSSIAN, "survey", true);
    Result student = plain.s.effect(settings(plain, -1, 0.7).reference(0).interval(Interval.T));
    Result normal = plain.s.effect(student.settings().interval(Interval.NORMAL));
    double[] weights = plain.weights();
    for (int d = 0; d < 2; d++) {
      DoseEstimate row = student.table().get(d);
      double[][] v = plain.effect(row.dose(), 0, true);
      double[] influence = plain.ratioInfluence(plain.each(i -> v[0][i] - v[1][i]), v[2]);
      Map<Long, Double> totals = new HashMap<>();
      IntStream.range(0, plain.n)
          .forEach(i -> totals.merge(plain.s.cluster[i], weights[i] * influence[i], Double::sum));
      double squares = totals.values().stream().mapToDouble(f -> f * f).sum();
      double fourths = totals.values().stream().mapToDouble(f -> Math.pow(f, 4)).sum();
      assertEquals(
          Math.min(
              totals.size() - 1,
              2 * squares * squares / (fourths - squares * squares / totals.size())),
          row.df(),
          1e-7);
      DoubleUnaryOperator tail =
          t -> RegularizedBeta.value(row.df() / (row.df() + t * t), row.df() / 2, 0.5);
      assertEquals(
          0.05, tail.applyAsDouble((row.confHigh() - row.estimate()) / row.stdError()), 1e-9);
      assertEquals(tail.applyAsDouble(row.estimate() / row.stdError()), row.pValue(), 1e-9);
      double normalBand = (normal.table().get(d).bandHigh() - row.estimate()) / row.stdError();
      assertEquals(
          Erfc.value(normalBand / Math.sqrt(2)),
          tail.applyAsDouble((row.bandHigh() - row.estimate()) / row.stdError()),
          1e-9);
    }
    assertTrue(student.globalPValue() > normal.globalPValue());
  }

  /** With no events the standard error is nil, and the upper limit is Wilson's. */
  @Test
  void aRiskWithNoEventsKeepsAnInterval() {
    Sample sample = Sample.normal(500, 21, 1);
    Arrays.setAll(sample.y, i -> sample.a[i] < -2 ? 1 : 0);
    Arrays.fill(sample.mu, new double[21]);
    Settings settings = Settings.defaults().at(1).bandwidth(0.3).interval(Interval.T);
    DoseEstimate row = sample.curve(settings).table().get(0);
    double square = Math.pow(StudentT.critical(0.05, row.df()), 2);
    assertEquals(0, row.confLow());
    assertEquals(square / (square + row.effectiveN()), row.confHigh(), 1e-6);
  }

  @Test
  void combinationsThatAreNotOfferedAreRefusedByName() {
    Sample sample = Sample.normal(100, 9, 1);
    Sample zeros = sample.copy().withZeros(1);
    Settings none = Settings.defaults();
    Map<String, Supplier<Result>> refused =
        Map.of(
            "`trim` cannot be used with `debias`", () -> sample.curve(none.trim(0.1).debias(true)),
            "`trim` cannot be used with `by`", () -> sample.curve(none.trim(0.1).by("x")),
            "`trim` cannot be used with a slope", () -> sample.slope(none.trim(0.1)),
            "`trim` cannot be used with a semicontinuous", () -> zeros.curve(none.trim(0.1)),
            "not 'dr_subset'", () -> sample.curve(none.debias(true).estimator(Estimator.DR_SUBSET)),
            "discrete treatment has no slope", () -> Sample.levels(100, 1).slope(none),
            "`at` has 0", () -> zeros.slope(none.at(0)),
            "`zero_threshold` needs", () -> sample.curve(none.zeroThreshold(0.1)),
            "`contrast` belongs to estimate_effect",
                () -> sample.curve(none.contrast(Contrast.RATIO)),
            "needs an outcome from 0 to 1",
                () -> sample.effect(none.contrast(Contrast.ODDS_RATIO)));
    refused.forEach(
        (message, work) ->
            assertTrue(
                assertThrows(InputException.class, work::get).getMessage().contains(message),
                message));
  }
}
