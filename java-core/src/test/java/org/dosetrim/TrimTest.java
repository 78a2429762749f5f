package org.dosetrim;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Estimated thresholds and Corollary 1. */
class TrimTest {
  private static double retained(Plain plain, double dose, double threshold) {
    plain.t = threshold;
    return plain.mean(plain.values(dose).den());
  }

  /** The derivatives in t enter the standard error, and here they are finite differences. */
  @ParameterizedTest
  @CsvSource({"NaN, 0, 1e-7", "0.02, 0, 1e-7", "NaN, 150, 2e-4", "0.02, 150, 2e-4"})
  void matchesThePlainCorollary(double epsilon, int pieces, double tolerance) {
    Plain plain = new Plain(Sample.normal(200, 25, 1).weigh(2));
    plain.epsilon = epsilon;
    plain.pieces = pieces;
    for (DoseEstimate row : plain.s.curve(plain.settings().at(-0.8, 0.5).trim(0.3)).table()) {
      assertEquals(0.7, row.retained(), 1e-10);
      double step = 1e-5 * row.threshold();
      plain.t = row.threshold() + step;
      Plain.Values above = plain.values(row.dose());
      plain.t = row.threshold() - step;
      Plain.Values below = plain.values(row.dose());
      double slopes =
          (plain.mean(above.num()) - plain.mean(below.num()))
              / (plain.mean(above.den()) - plain.mean(below.den()));
      assertEquals(0.7, retained(plain, row.dose(), row.threshold()), tolerance);
      Plain.Values v = plain.values(row.dose());
      double[] uncentred = plain.each(i -> (v.num()[i] - slopes * v.den()[i]) / 0.7);
      double mean = plain.mean(uncentred);
      assertEquals(plain.mean(v.num()) / plain.mean(v.den()), row.estimate(), tolerance);
      assertEquals(
          plain.standardError(plain.each(i -> uncentred[i] - mean)), row.stdError(), tolerance);
    }
  }

  /**
   * Two levels whose probabilities take only the given values, each for an equal share of the
   * subjects.
   */
  private static Sample tied(double... probabilities) {
    Sample s = Sample.levels(400, 1);
    s.grid = new double[] {0, 1};
    for (int i = 0; i < 400; i++) {
      double probability = probabilities[i % probabilities.length];
      s.density[i] = new double[] {1 - probability, probability};
      s.mu[i] = Arrays.copyOf(s.mu[i], 2);
      s.a[i] = i >= 200 && probability > 0.2 ? 1 : 0;
    }
    return s;
  }

  @ParameterizedTest
  @CsvSource({"NaN, 0.02", "0.002, 0.02", "NaN, 1e-20"})
  void takesTheFirstOfSeveralCrossings(double epsilon, double rare) {
    Plain plain = new Plain(tied(rare, 0.5, 0.5, 0.5, 0.6, 0.6, 0.6, 0.6));
    plain.epsilon = epsilon;
    plain.softness = 0.1;
    DoseEstimate row = plain.s.curve(plain.settings().at(1).trim(0.3)).table().get(0);
    assertEquals(0.7, retained(plain, 1, row.threshold()), 1e-10);
    for (double share = 0.01; share < 0.999; share += 0.01) {
      assertTrue(retained(plain, 1, share * row.threshold()) > 0.7);
    }
    assertTrue(
        row.threshold() < 0.03 && retained(plain, 1, 0.1) > 0.7,
        "it rises again after the first crossing");
  }

  @Test
  void tiedDensitiesStayTogetherUnderTheEmpiricalQuantile() {
    Settings settings = Settings.defaults().at(1).estimator(Estimator.PLUGIN);
    for (double trim : new double[] {0.26, 0.4, 0.5}) {
      DoseEstimate row = tied(0.1, 0.3, 0.5, 0.6).curve(settings.trim(trim)).table().get(0);
      assertEquals(List.of(0.3, 0.5), List.of(row.threshold(), row.retained()));
    }
  }

  @Test
  void aDoseThatNeverCrossesSpoilsNoOther() {
    Sample sample = tied(0, 0.5);
    Result result = sample.curve(Settings.defaults().trim(0.2));
    DoseEstimate bad = result.table().get(1);
    assertEquals(Status.NO_THRESHOLD, bad.status());
    assertTrue(Double.isNaN(bad.estimate()) && Double.isNaN(bad.threshold()));
    assertEquals(
        sample.curve(Settings.defaults().trim(0.2).at(0)).table().get(0).stdError(),
        result.table().get(0).stdError(),
        1e-12);
    assertEquals(
        1, result.warnings().stream().filter(warning -> warning.contains("raise `trim`")).count());
  }

  @Test
  void automaticEpsilonStaysUnderAQuarterOfEveryThreshold() {
    Result result =
        Sample.normal(300, 21, 3).curve(Settings.defaults().trim(0.4).epsilon().at(-1.5, 0, 1));
    result.table().forEach(row -> assertTrue(result.indicatorWidth() <= row.threshold() / 4));
  }

  @Test
  void automaticEpsilonGivesUpOnlyTheDoseThatNoEpsilonCanServe() {
    Result result =
        tied(0, 0.5, 0.4, 0.6, 0.3, 0.7, 0.5).curve(Settings.defaults().trim(0.1).epsilon());
    assertEquals(
        List.of(Status.OK, Status.NO_THRESHOLD),
        result.table().stream().map(DoseEstimate::status).toList());
  }

  @Test
  void eachCandidateBandwidthIsJudgedAtItsOwnThresholds() {
    Plain plain = new Plain(Sample.normal(300, 31, 6));
    Settings settings = plain.settings().trim(0.2);
    List<DoseEstimate> quantiles = plain.s.curve(settings.estimator(Estimator.PLUGIN)).table();
    double step = quantiles.get(1).dose() - quantiles.get(0).dose();
    plain
        .s
        .curve(settings.bandwidth(0.3, 1.5))
        .tuning("bandwidth")
        .forEach(
            (bandwidth, reported) -> {
              double risk = 0;
              Iterator<DoseEstimate> quantile = quantiles.iterator();
              for (DoseEstimate row : plain.s.curve(settings.bandwidth(bandwidth)).table()) {
                plain.t = quantile.next().threshold();
                risk +=
                    step
                        * plain.mean(
                            plain.each(
                                i ->
                                    plain.indicator(plain.pi.apply(i, row.dose()))
                                        * row.estimate()
                                        * (row.estimate()
                                            - 2 * plain.interpolate(plain.s.mu[i], row.dose()))));
              }
              assertEquals(risk, reported, 1e-5);
            });
  }
}
