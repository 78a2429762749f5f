package org.dosetrim;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What must not change a result, over seeded random designs. */
@Tag("slow")
class InvarianceTest {
  record Case(Sample sample, Settings settings) {}

  static Stream<Case> cases() {
    Settings defaults = Settings.defaults();
    List<Settings> settings =
        List.of(
            defaults,
            defaults.trim(0.2),
            defaults.softness().kernel(Kernel.EPANECHNIKOV),
            defaults.epsilon().quadrature(Quadrature.GRID),
            defaults.estimator(Estimator.DR_SUBSET).trim(0.3));
    return IntStream.range(0, 21)
        .mapToObj(
            seed -> {
              Sample sample = Sample.normal(250, 15 + seed, seed).weigh(seed);
              sample.fold = IntStream.range(0, 250).mapToLong(i -> i % 3).toArray();
              sample.shape = seed % 3 == 0 ? DensityShape.KERNEL : DensityShape.NORMAL;
              sample = seed % 3 == 1 ? sample.tabulate() : sample;
              return new Case(
                  seed % 2 == 0 ? sample : sample.clustered(80, seed),
                  seed < 15 ? settings.get(seed % 5) : defaults.smoother(Smoother.SPLINE));
            });
  }

  static void assertSame(Result expected, Result actual, double shift, double tolerance) {
    // NaN equals NaN below, so most doses must have a number.
    assertTrue(
        2 * expected.table().stream().filter(row -> Double.isFinite(row.estimate())).count()
            > expected.table().size());
    for (int d = 0; d < expected.table().size(); d++) {
      DoseEstimate want = expected.table().get(d);
      DoseEstimate got = actual.table().get(d);
      assertEquals(want.status(), got.status());
      assertEquals(want.estimate(), got.estimate() - shift, tolerance);
      assertEquals(want.stdError(), got.stdError(), tolerance);
      assertEquals(want.bandHigh(), got.bandHigh() - shift, 10 * tolerance);
      assertEquals(want.retained(), got.retained(), tolerance);
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void orderOfRows(Case c) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, 250).boxed().toList());
    Collections.shuffle(order, new Random(1));
    assertSame(
        c.sample.curve(c.settings),
        c.sample.rows(order.stream().mapToInt(i -> i).toArray()).curve(c.settings),
        0,
        1e-9);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void scaleOfWeights(Case c) {
    Sample scaled = c.sample.copy();
    Arrays.setAll(scaled.weights, i -> 3e-7 * scaled.weights[i]);
    assertSame(c.sample.curve(c.settings), scaled.curve(c.settings), 0, 1e-9);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void unitAndOriginOfDose(Case c) {
    Sample s = c.sample.copy();
    for (double[] doses : List.of(s.a, s.grid, s.mean)) {
      Arrays.setAll(doses, i -> 1000 * doses[i] + 12_345);
    }
    Arrays.setAll(s.sd, i -> 1000 * s.sd[i]);
    Sample converted = s.density == null ? s : s.tabulate();
    assertSame(c.sample.curve(c.settings), converted.curve(c.settings), 0, 1e-8);
  }

  /** The tolerance is what rounding the inputs to the spacing of doubles at 1e8 costs. */
  @ParameterizedTest
  @MethodSource("cases")
  void shiftOfOutcome(Case c) {
    Sample s = c.sample.copy();
    Stream.concat(Stream.of(s.y), Stream.of(s.mu))
        .forEach(values -> Arrays.setAll(values, i -> values[i] + 1e8));
    assertSame(c.sample.curve(c.settings), s.curve(c.settings), 1e8, 1e-7);
  }

  @ParameterizedTest
  @EnumSource(Smoother.class)
  void threadsAndFilesChangeNoBit(Smoother smoother, @TempDir Path folder) {
    Settings settings = Settings.defaults().smoother(smoother);
    Nuisances nuisances = Sample.normal(20_000, 31, 1).weigh(2).clustered(3000, 3).build();
    Result one = Dosetrim.estimateCurve(nuisances, settings.threads(1));
    assertEquals(one.table(), Dosetrim.estimateCurve(nuisances, settings.threads(2)).table());
    Dosetrim.writeNuisances(nuisances, folder.resolve("n.arrow"));
    assertEquals(
        one.table(),
        Dosetrim.estimateCurve(folder.resolve("n.arrow"), settings.threads(5)).table());
  }

  /** With so many distinct doses, neighbours share the cells from which the levels are cut. */
  @Test
  void orderOfRowsWithManyDoses() {
    Sample sample = Sample.normal(30_000, 9, 1).weigh(2);
    Settings settings = Settings.defaults().smoother(Smoother.SPLINE);
    int[] byDose =
        IntStream.range(0, 30_000)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> sample.a[i]))
            .mapToInt(i -> i)
            .toArray();
    Result first = sample.slope(settings);
    Result second = sample.rows(byDose).slope(settings);
    assertSame(first, second, 0, 1e-9);
  }

  @ParameterizedTest
  @EnumSource(Estimator.class)
  void copiesWithinACluster(Estimator estimator) {
    Sample sample = Sample.normal(200, 21, 1);
    Settings settings =
        Settings.defaults().at(-1, 0, 1).threshold(0.05).bandwidth(0.5).estimator(estimator);
    Result alone = sample.curve(settings);
    sample.cluster = LongStream.range(0, 200).toArray();
    assertSame(
        alone,
        sample.rows(IntStream.range(0, 800).map(i -> i % 200).toArray()).curve(settings),
        0,
        1e-11);
  }
}
