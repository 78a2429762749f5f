package org.dosetrim;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a Java program can do beyond estimating. */
class ApiTest {
  private static final Settings FIXED =
      Settings.defaults().at(-1, 0, 0.5, 1).threshold(0.08).bandwidth(0.5);

  private static Nuisances withCovariates(Sample s) {
    double[][] x =
        IntStream.range(0, s.a.length)
            .mapToObj(i -> new double[] {s.mean[i], s.sd[i]})
            .toArray(double[][]::new);
    return s.builder().covariates(List.of("centre", "spread"), x).names("mg", "pressure").build();
  }

  @Test
  void filesKeepEverything(@TempDir Path folder) {
    Nuisances nuisances =
        withCovariates(Sample.normal(3000, 21, 1).tabulate().weigh(2).clustered(90, 3));
    Dosetrim.writeNuisances(nuisances, folder.resolve("n"));
    Nuisances read = Dosetrim.readNuisances(folder.resolve("n"));
    Result effect = Dosetrim.estimateEffect(nuisances, Settings.defaults());
    assertEquals(List.of("centre", "spread"), read.covariates());
    assertEquals(effect.summary(), Dosetrim.estimateEffect(read, Settings.defaults()).summary());

    Dosetrim.writeResult(effect, folder.resolve("r"));
    Result back = Dosetrim.readResult(folder.resolve("r"));
    assertEquals(effect.table(), back.table());
    assertEquals(effect.toString(), back.toString());
    assertEquals(effect.tuning("bandwidth"), back.tuning("bandwidth"));
    assertEquals(effect.table(), Dosetrim.estimateEffect(read, back.settings()).table());
    assertTrue(
        assertThrows(InputException.class, back::influence)
            .getMessage()
            .contains("needs the result's nuisances"));
  }

  @Test
  void contrastsAndProjectionsAreLinearInTheEstimates() {
    Result curve = Sample.normal(500, 21, 1).curve(FIXED.at(-1, 0, 1));
    double[] y = curve.columns().numbers("estimate");
    double[][] v = curve.covariance();
    double variance = v[0][0] + v[2][2] - 2 * v[0][2];
    Table difference = Dosetrim.compareDoses(curve, -1, new double[] {1});
    assertEquals(y[2] - y[0], difference.numbers("estimate")[0], 1e-14);
    assertEquals(Math.sqrt(variance), difference.numbers("std_error")[0], 1e-14);
    assertArrayEquals(new double[3], Dosetrim.compareDoses(curve).numbers("reference"));
    Table line = Dosetrim.projectCurve(curve, 1);
    assertEquals(List.of("intercept", "dose"), line.text("term"));
    assertArrayEquals(
        new double[] {(y[0] + y[1] + y[2]) / 3, (y[2] - y[0]) / 2},
        line.numbers("estimate"),
        1e-13);
    assertEquals(Math.sqrt(variance) / 2, line.numbers("std_error")[1], 1e-13);
    assertEquals(
        y[0] + 0.6744897501960817 * Math.sqrt(v[0][0]),
        curve.intervals(0.5).numbers("conf_high")[0],
        1e-13);
  }

  @Test
  void aSweepIsTheSeparateEstimates() {
    Nuisances nuisances = Sample.normal(500, 21, 1).build();
    Table sweep =
        Dosetrim.sweepSettings(
            nuisances,
            FIXED,
            Map.of("threshold", List.of(0.05, 0.1), "bandwidth", List.of(0.4, "auto")));
    assertEquals(16, sweep.size());
    assertArrayEquals(
        Dosetrim.estimateCurve(nuisances, FIXED.threshold(0.1).bandwidth())
            .columns()
            .numbers("estimate"),
        Arrays.copyOfRange(sweep.numbers("estimate"), 12, 16));
    assertThrows(
        InputException.class,
        () -> Dosetrim.sweepSettings(nuisances, FIXED, Map.of("level", List.of(0.9))));
  }

  @Test
  void levelsHaveLabels() {
    Nuisances nuisances =
        Sample.levels(600, 1).builder().levels(List.of("none", "some", "lots")).build();
    Result effect =
        Dosetrim.estimateEffect(nuisances, Settings.defaults().reference(nuisances.level("lots")));
    assertEquals(5, effect.reference());
    assertEquals(List.of("none", "some", "lots"), effect.columns().text("dose"));
    assertTrue(effect.toString().startsWith("Trimmed effects against 'lots'"));
    assertThrows(InputException.class, () -> nuisances.level("many"));
  }

  @Test
  void aFollowUpDoesNotEstimateAgain() {
    Set<String> activities = ConcurrentHashMap.newKeySet();
    Nuisances nuisances =
        withCovariates(Sample.normal(400, 21, 1))
            .withProgress((activity, share) -> activities.add(activity));
    Result curve = Dosetrim.estimateCurve(nuisances, Settings.defaults().trim(0.2).bandwidth(0.5));
    Set<String> estimating = Set.of("estimating", "scanning thresholds");
    assertTrue(activities.containsAll(estimating));
    activities.clear();
    assertTrue(curve.summary().contains("R-squared"));
    assertEquals(400, curve.influence().length);
    assertEquals(50, Dosetrim.covariateProfile(curve).size());
    assertTrue(Dosetrim.overlap(curve).size() > 390);
    assertTrue(
        activities.contains("computing influence values")
            && Collections.disjoint(activities, estimating));
  }

  @Test
  void aFollowUpNoticesThatTheFileHasChanged(@TempDir Path folder) {
    Sample sample = Sample.normal(400, 21, 1);
    Dosetrim.writeNuisances(sample.build(), folder.resolve("n"));
    Result curve = Dosetrim.estimateCurve(folder.resolve("n"), FIXED);
    assertEquals(400, curve.influence().length);
    double[] row = sample.mu[17];
    double ninth = row[9];
    row[9] = row[12];
    row[12] = ninth;
    Dosetrim.writeNuisances(sample.build(), folder.resolve("n"));
    assertTrue(
        assertThrows(InputException.class, curve::influence).getMessage().contains("have changed"));
  }

  @Test
  void aJobCanBeCancelled() {
    AtomicInteger reports = new AtomicInteger();
    Progress impatient =
        new Progress() {
          @Override
          public void report(String activity, double fraction) {
            reports.incrementAndGet();
          }

          @Override
          public boolean cancelled() {
            return reports.get() >= 3;
          }
        };
    Nuisances nuisances = Sample.normal(20_000, 21, 1).build().withProgress(impatient);
    assertThrows(
        CancellationException.class, () -> Dosetrim.estimateCurve(nuisances, FIXED.threads(1)));
    assertEquals(3, reports.get());
  }

  @Test
  void settingsGoByTheWrappersNames() {
    Settings named = Settings.defaults().with("kernel", "epanechnikov").with("at", List.of(1, 2.5));
    assertEquals(Kernel.EPANECHNIKOV, named.get("kernel"));
    assertArrayEquals(new double[] {1, 2.5}, (double[]) named.get("at"));
    assertEquals(Kernel.GAUSSIAN, named.with("kernel", null).get("kernel"));
    assertEquals(
        "There is no argument `bandwith`. Did you mean 'bandwidth'?",
        assertThrows(InputException.class, () -> named.with("bandwith", 1)).getMessage());
  }
}
