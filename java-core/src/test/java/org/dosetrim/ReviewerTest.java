package org.dosetrim;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Groups, balance and bounds on confounding, against {@link Plain}. */
class ReviewerTest {
  private static Plain survey() {
    Plain plain = new Plain(Sample.normal(600, 31, 1).weigh(2).clustered(50, 3));
    plain.debias = true;
    return plain;
  }

  private static Settings settings(Plain plain) {
    return plain.settings().threshold(plain.t).at(-0.8, 0.9);
  }

  private static List<String> labels(int count) {
    return IntStream.range(0, count).mapToObj(i -> i % 3 == 0 ? "10" : "9").toList();
  }

  @Test
  void aGroupIsItsSubjectsAlone() {
    Plain plain = survey();
    Settings settings = settings(plain).reference(0).interval(Interval.T);
    Result grouped = plain.s.effect(settings.by(labels(plain.n)));
    assertEquals(List.of("9", "10"), grouped.groups());
    Result alone =
        plain
            .s
            .rows(IntStream.range(0, plain.n).filter(i -> i % 3 == 0).toArray())
            .effect(settings);
    for (String column :
        List.of(
            "estimate", "std_error", "conf_low", "retained", "effective_n", "df", "mean_at_dose")) {
      assertArrayEquals(
          alone.columns().numbers(column),
          Arrays.copyOfRange(grouped.columns().numbers(column), 2, 4),
          1e-9,
          column);
    }
    for (String column : List.of("bias", "conf_low", "robustness_value_interval")) {
      assertArrayEquals(
          Dosetrim.confoundingBounds(alone).numbers(column),
          Arrays.copyOfRange(Dosetrim.confoundingBounds(grouped).numbers(column), 2, 4),
          1e-9,
          column);
    }
  }

  @Test
  void groupsThatShareClustersAreCorrelated() {
    Plain plain = survey();
    Arrays.setAll(plain.s.cluster, i -> i / 12);
    Result grouped = plain.s.curve(settings(plain).by(labels(plain.n)));
    double[][] influence = grouped.influence();
    Table differences = Dosetrim.compareGroups(grouped, "10").columns();
    for (int d = 0; d < 2; d++) {
      int dose = d;
      assertEquals(
          plain.covariance(plain.each(i -> influence[i][dose]), plain.each(i -> influence[i][3])),
          grouped.covariance()[d][3],
          1e-12);
      assertEquals(
          grouped.table().get(d).estimate() - grouped.table().get(2 + d).estimate(),
          differences.numbers("estimate")[d],
          1e-12);
      assertEquals(
          plain.standardError(plain.each(i -> influence[i][dose] - influence[i][2 + dose])),
          differences.numbers("std_error")[d],
          1e-12);
    }
  }

  @Test
  void aTinyGroupSpoilsOnlyItsOwnRows() {
    Plain plain = survey();
    Result grouped =
        plain.s.curve(
            settings(plain)
                .interval(Interval.T)
                .by(IntStream.range(0, plain.n).mapToObj(i -> i == 0 ? "one" : "rest").toList()));
    assertEquals(
        List.of(false, false, true, true),
        grouped.table().stream()
            .map(row -> row.status() == Status.OK && Double.isFinite(row.bandLow()))
            .toList());
  }

  @Test
  void balanceUsesThePlainKernel() {
    Plain plain = survey();
    double[] x = plain.s.mean;
    Nuisances nuisances =
        plain
            .s
            .builder()
            .covariates(
                List.of("x"),
                Arrays.stream(x).mapToObj(value -> new double[] {value}).toArray(double[][]::new))
            .build();
    Table balance = Dosetrim.covariateBalance(Dosetrim.estimateEffect(nuisances, settings(plain)));
    plain.debias = false;
    Plain.Values v = plain.values(0.9);
    double centre = plain.mean(x);
    double sd =
        Math.sqrt(
            plain.mean(plain.each(i -> Math.pow(x[i] - centre, 2))) * plain.n / (plain.n - 1));
    UnaryOperator<double[]> timesX = weights -> plain.each(i -> weights[i] * x[i]);
    ToDoubleFunction<double[]> mean =
        weights -> plain.mean(timesX.apply(weights)) / plain.mean(weights);
    double[] near =
        plain.each(
            i ->
                Math.abs(plain.s.a[i]) > plain.s.grid[30]
                    ? 0
                    : Plain.phi((plain.s.a[i] - 0.9) / plain.h));
    assertEquals(
        (mean.applyAsDouble(near) - mean.applyAsDouble(v.s())) / sd,
        balance.numbers("difference_before")[1],
        1e-9);
    assertEquals(
        (mean.applyAsDouble(v.r()) - mean.applyAsDouble(v.s())) / sd,
        balance.numbers("difference_after")[1],
        1e-9);
    double[] after = plain.ratioInfluence(timesX.apply(v.r()), v.r());
    double[] target = plain.ratioInfluence(timesX.apply(v.s()), v.s());
    assertEquals(
        plain.standardError(plain.each(i -> after[i] - target[i])) / sd,
        balance.numbers("std_error")[1],
        1e-9);
  }

  @Test
  void boundsFollowTheirFormulas() {
    Plain plain = survey();
    Result effect = plain.s.effect(settings(plain).reference(0));
    Table bounds = Dosetrim.confoundingBounds(effect, 0.1, 0.2, -0.5);
    Plain.Values one = plain.values(0.9);
    Plain.Values zero = plain.values(0);
    double[][] parts = plain.effect(0.9, 0, true);
    double shared = plain.mean(parts[2]);
    double[] alpha2 =
        plain.each(
            i -> Math.pow((one.r()[i] * zero.s()[i] - zero.r()[i] * one.s()[i]) / shared, 2));
    double[] counted = plain.each(i -> Math.abs(plain.s.a[i]) > plain.s.grid[30] ? 0 : 1);
    double[] errors =
        plain.each(
            i ->
                counted[i]
                    * Math.pow(plain.s.y[i] - plain.interpolate(plain.s.mu[i], plain.s.a[i]), 2));
    double nu2 = plain.mean(alpha2);
    double sigma2 = plain.mean(errors) / plain.mean(counted);
    double b = Math.sqrt(sigma2 * nu2);
    double factor = 0.5 * Math.sqrt(0.1 * 0.2 / 0.8);
    double estimate = effect.table().get(1).estimate();
    double[] influence = plain.ratioInfluence(plain.each(i -> parts[0][i] - parts[1][i]), parts[2]);
    double[] ofSigma2 = plain.ratioInfluence(errors, counted);
    double error =
        plain.standardError(
            plain.each(
                i ->
                    influence[i]
                        - factor * (sigma2 * (alpha2[i] - nu2) + nu2 * ofSigma2[i]) / (2 * b)));
    assertEquals(factor * b, bounds.numbers("bias")[1], 1e-9);
    assertEquals(
        estimate - factor * b - 1.959963984540054 * error, bounds.numbers("conf_low")[1], 1e-9);
    double value = bounds.numbers("robustness_value")[1];
    assertEquals(
        0, Dosetrim.confoundingBounds(effect, value, value, 0.5).numbers("bound_low")[1], 1e-9);
    value = bounds.numbers("robustness_value_interval")[1];
    assertEquals(
        0, Dosetrim.confoundingBounds(effect, value, value, 0.5).numbers("conf_low")[1], 1e-9);
    assertEquals(
        effect.table().get(1).confHigh(),
        Dosetrim.confoundingBounds(effect, 0, 0, 1).numbers("conf_high")[1],
        1e-9);
    assertTrue(
        Double.isNaN(
            Dosetrim.confoundingBounds(plain.s.curve(settings(plain)))
                .numbers("robustness_value")[1]));
  }

  @Test
  void anAnalysisIsItsStepsAndWritesAReport(@TempDir Path folder) throws IOException {
    Nuisances nuisances =
        Sample.normal(800, 21, 1).withZeros(2).builder().names("<dose>", "y").build();
    Analysis analysis = Dosetrim.analyse(nuisances, Settings.defaults());
    double[] doses = analysis.effect().columns().numbers("dose");
    Settings recommended =
        Settings.defaults().smoother(Smoother.SPLINE).interval(Interval.T).softness(0.5).at(doses);
    assertEquals(
        Dosetrim.estimateEffect(nuisances, recommended).table(), analysis.effect().table());
    assertEquals(Dosetrim.estimateCurve(nuisances, recommended).table(), analysis.curve().table());
    Settings positive = recommended.at(Arrays.copyOfRange(doses, 1, doses.length));
    assertEquals(
        Dosetrim.estimateSlope(nuisances, positive).table(),
        analysis.slope().orElseThrow().table());
    assertTrue(analysis.finding().get(1).startsWith("Setting <dose> to "));
    Dosetrim.writeReport(analysis, folder.resolve("report.html"));
    String page = Files.readString(folder.resolve("report.html"));
    assertTrue(page.contains("&lt;dose&gt;") && !page.contains("<dose>"));
  }

  @Test
  void theKeptFilesOfVersion2Open() {
    Path folder = Path.of("../arrow-schemas/src/test/resources/v2");
    Result stored = Dosetrim.readResult(folder.resolve("result.arrow"));
    Result again = Dosetrim.estimateEffect(folder.resolve("nuisances.arrow"), stored.settings());
    assertEquals(stored.groups(), again.groups());
    assertArrayEquals(
        stored.columns().numbers("conf_low"), again.columns().numbers("conf_low"), 1e-9);
  }
}
