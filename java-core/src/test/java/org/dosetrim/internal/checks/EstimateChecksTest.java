package org.dosetrim.internal.checks;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.Analysis;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Dosetrim;
import org.dosetrim.Interval;
import org.dosetrim.Kernel;
import org.dosetrim.Nuisances;
import org.dosetrim.Quadrature;
import org.dosetrim.Result;
import org.dosetrim.Sample;
import org.dosetrim.Settings;
import org.dosetrim.Smoother;
import org.dosetrim.Status;
import org.dosetrim.internal.access.Internals;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.quadrature.KernelSmoothing;
import org.dosetrim.internal.quadrature.Smoothing;
import org.dosetrim.internal.quadrature.WeightChange;
import org.dosetrim.internal.sums.SmoothingBias;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules about estimates and analyses, on nuisances whose faults are known. */
class EstimateChecksTest {
  private static final DoubleUnaryOperator WAVE = wave(1);
  private static final DoubleUnaryOperator FLAT = wave(0);

  private static DoubleUnaryOperator wave(double height) {
    return dose -> height * Math.sin(Math.PI * dose);
  }

  private static List<String> codes(Result result) {
    return Internals.ACCESS.notices(result).stream().map(Notice::code).toList();
  }

  private static List<Notice> warnings(Nuisances nuisances, Settings settings) {
    return Internals.ACCESS.digest(Dosetrim.analyse(nuisances, settings)).checks().stream()
        .filter(Notice::warns)
        .toList();
  }

  private static List<String> warned(Nuisances nuisances, Settings settings) {
    return warnings(nuisances, settings).stream().map(Notice::code).toList();
  }

  /** The wave is 0 at every dose here, so only its slope is flattened. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anAnalysisTellsOfItsSlope(boolean modelIsRight) {
    Nuisances nuisances = Sample.uniform(5000, WAVE, modelIsRight ? WAVE : FLAT, 1).build();
    Settings settings = Settings.defaults().at(3, 5).reference(4).bandwidth(0.7);
    DoseEstimate flattened =
        Dosetrim.analyse(nuisances, settings).slope().orElseThrow().table().get(0);
    assertTrue(flattened.confLow() > -Math.PI + 1);
    assertEquals(Status.MISFIT, flattened.status());
    assertTrue(
        warnings(nuisances, settings).stream()
            .anyMatch(notice -> notice.text().startsWith("For the slope: Smoothing")));
    DoseEstimate narrow =
        Dosetrim.analyse(nuisances, settings.bandwidth(0.2)).slope().orElseThrow().table().get(0);
    assertEquals(Status.OK, narrow.status());
    assertEquals(-Math.PI, narrow.estimate(), 3 * narrow.stdError());
  }

  /** A Gaussian kernel adds h^2 to a parabola a^2, and 3 h^2 to the slope of a^3. */
  @ParameterizedTest
  @CsvSource({"false, 2, 0.25", "true, 3, 0.75"})
  void theBiasIsThatOfTheKernelsMoments(boolean slope, int power, double bias) {
    DoubleUnaryOperator curve = dose -> Math.pow(dose - 4, power);
    for (boolean inModel : List.of(true, false)) {
      PreparedData data = Sample.uniform(40_000, curve, inModel ? curve : FLAT, 2).prepared();
      var kernel = (KernelSmoothing) Smoothing.of(data.model, Settings.defaults().bandwidth(0.5));
      WeightChange change = new WeightChange(kernel, new double[] {4}, slope);
      var found = new SmoothingBias(data, Groups.NONE, Indicator.NONE, change, new double[1]);
      assertEquals(inModel ? bias : 0, found.inModel(0, 0), 0.01);
      assertEquals(inModel ? 0 : bias, found.inResiduals(0, 0), found.noise(0, 0, 1, 0));
      assertTrue(found.noise(0, 0, 1, 0) < bias / 3);
    }
  }

  @Test
  void sortedGroupsDoNotEscapeTheSmoothingCheck() {
    DoubleUnaryOperator bowl = dose -> Math.pow(dose - 4, 2);
    Sample sample = Sample.uniform(2000, bowl, bowl, 3);
    for (int row = 0; row < 1000; row++) {
      sample.y[row] -= bowl.applyAsDouble(sample.a[row]);
      sample.mu[row] = new double[sample.grid.length];
    }
    List<String> by =
        IntStream.range(0, 2000).mapToObj(row -> row < 1000 ? "flat" : "bent").toList();
    List<Notice> notices =
        Internals.ACCESS.notices(sample.curve(Settings.defaults().at(4).bandwidth(0.7).by(by)));
    assertEquals(List.of("oversmoothed"), notices.stream().map(Notice::code).toList());
    assertEquals(List.of("4 in 'bent'"), notices.get(0).figure("doses").texts());
  }

  @Test
  void calibrationAllowsForClustersAndStillSeesAWrongDensity() {
    int alarms = 0;
    Sample sample = null;
    for (int seed = 0; seed < 20; seed++) {
      int[] copies = IntStream.range(0, 2000).map(row -> row / 40).toArray();
      sample = Sample.normal(50, 9, seed).rows(copies);
      sample.cluster = Arrays.stream(copies).asLongStream().toArray();
      alarms += isMiscalibrated(sample) ? 1 : 0;
    }
    assertTrue(alarms <= 1);
    sample.mean = Arrays.stream(sample.mean).map(mean -> mean + 1).toArray();
    assertTrue(isMiscalibrated(sample));
  }

  private static boolean isMiscalibrated(Sample sample) {
    return sample
        .curve(Settings.defaults().at(0).bandwidth(0.5))
        .paragraphs()
        .toString()
        .contains("is not calibrated");
  }

  @Test
  void balanceIsCheckedAtAReferenceOutsideTheDoses() {
    Sample sample = Sample.levels(4000, 1);
    // With the outcome's model right, only balance can fail.
    Arrays.setAll(sample.mu, row -> Matrices.vector(3, level -> sample.mean[row]));
    Arrays.setAll(sample.y, row -> sample.mean[row] + sample.sd[row] - 0.7);
    double[][] x = Matrices.matrix(4000, 1, (row, j) -> sample.mean[row]);
    Settings settings = Settings.defaults().at(0, 5).reference(1);
    assertEquals(List.of(), warned(sample.builder().covariates(List.of("x"), x).build(), settings));
    double share = Arrays.stream(sample.a).filter(dose -> dose == 1).count() / 4000.0;
    Stream.of(sample.density).forEach(probabilities -> probabilities[1] = share);
    Analysis analysis =
        Dosetrim.analyse(sample.builder().covariates(List.of("x"), x).build(), settings);
    Notice balance =
        Internals.ACCESS.digest(analysis).checks().stream()
            .filter(notice -> notice.code().equals("imbalance"))
            .findFirst()
            .orElseThrow();
    assertEquals("1", balance.figure("dose").text());
  }

  @ParameterizedTest
  @ValueSource(ints = {2000, 40_000})
  void aHeapIsNamedExactlyWarnsOnceAndIsCuredByItsAdvice(int rows) {
    Sample sample = Sample.uniform(rows, FLAT, FLAT, 4);
    Arrays.fill(sample.a, 0, rows / 5, 2.5);
    Settings settings = Settings.defaults().at(2.4, 6).reference(7);
    List<Notice> warnings = warnings(sample.build(), settings.bandwidth(0.3));
    assertEquals(List.of("heaped"), warnings.stream().map(Notice::code).toList());
    assertArrayEquals(new double[] {2.5}, warnings.get(0).figure("heaps").numbers());
    assertEquals(0.2, warnings.get(0).figure("share").number(), 0.001);
    assertEquals(List.of(), warned(sample.build(), settings.smoother(Smoother.SPLINE)));
  }

  @Test
  void roundingIsNoHeapButCanLeaveGaps() {
    Sample sample = Sample.uniform(3000, FLAT, FLAT, 5);
    Arrays.setAll(sample.a, row -> Math.rint(sample.a[row]));
    assertEquals(List.of(), codes(sample.curve(Settings.defaults().at(4).bandwidth(0.8))));
    assertEquals(List.of("gaps"), codes(sample.curve(Settings.defaults().at(4.5).bandwidth(0.3))));
  }

  record Advice(String code, Sample sample, Settings faulty, UnaryOperator<Settings> cure) {
    @Override
    public String toString() {
      return code;
    }
  }

  static Stream<Advice> advice() {
    Sample flat = Sample.uniform(2000, FLAT, FLAT, 6);
    Sample wave = Sample.uniform(3000, WAVE, WAVE, 7);
    Sample step = Sample.uniform(3000, dose -> dose > 4 ? 2 : 0, FLAT, 8);
    Sample gap =
        flat.rows(
            IntStream.range(0, 2000).filter(row -> Math.abs(flat.a[row] - 4) > 2.5).toArray());
    Sample rare = flat.copy();
    Arrays.setAll(rare.y, row -> rare.a[row] < 1.2 && row % 20 == 0 ? 1 : 0);
    Settings kernel = Settings.defaults().at(4.5).bandwidth(0.3);
    Settings spline = Settings.defaults().at(4.5).smoother(Smoother.SPLINE);
    return Stream.of(
        new Advice("few_subjects", flat, kernel.bandwidth(0.01), it -> it.bandwidth(0.3)),
        new Advice("none_retained", flat, kernel.threshold(10), it -> it.threshold(0.01)),
        new Advice("few_retained", flat, kernel.threshold(0.25), it -> it.threshold(0.01)),
        new Advice("no_support", gap, kernel.kernel(Kernel.EPANECHNIKOV), it -> it.at(0.7)),
        new Advice(
            "coarse_grid",
            flat,
            kernel.bandwidth(0.04).quadrature(Quadrature.GRID),
            it -> it.quadrature(Quadrature.EXACT)),
        new Advice(
            "normal_intervals",
            flat.copy().clustered(20, 1),
            kernel,
            it -> it.interval(Interval.T)),
        new Advice("few_events", rare, kernel.interval(Interval.T), it -> it.at(0.6)),
        new Advice("oversmoothed", wave, kernel, it -> it.debias(true).bandwidth(0.25)),
        new Advice("too_stiff", wave, spline.bandwidth(2), Settings::bandwidth),
        new Advice("jump", step, spline.at(4.05), it -> it.at(7)),
        new Advice("bridged", gap, spline.at(4), it -> it.at(1)));
  }

  @ParameterizedTest
  @MethodSource("advice")
  void followingTheAdviceEndsTheWarning(Advice advice) {
    assertEquals(List.of(advice.code), codes(advice.sample.curve(advice.faulty)));
    assertEquals(List.of(), codes(advice.sample.curve(advice.cure.apply(advice.faulty))));
  }

  @Test
  void aGroupWithNoOutcomesIsNotSaidToBeTrimmed() {
    Sample sample = Sample.uniform(1000, FLAT, FLAT, 9);
    Arrays.fill(sample.y, 0, 500, Double.NaN);
    sample.missingProbability = Matrices.vector(1000, row -> row < 500 ? 0.9 : 0);
    List<String> by = IntStream.range(0, 1000).mapToObj(row -> "g" + row / 500).toList();
    List<String> said = sample.curve(Settings.defaults().at(4).bandwidth(0.5).by(by)).warnings();
    assertEquals(1, said.size());
    assertTrue(said.get(0).startsWith("No outcome was seen near dose 4 in 'g0'"));
  }
}
