package org.dosetrim;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.dosetrim.internal.math.Matrices;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Stratified variances against the textbook's formula, applied to each subject's influence values.
 */
class StrataTest {
  private static final Settings FIXED =
      Settings.defaults()
          .at(-0.5, 0.8)
          .reference(0)
          .threshold(0.05)
          .bandwidth(0.5)
          .interval(Interval.T);

  /** For each stratum, the total of the weighted influence values in each of its units. */
  private static Collection<List<double[]>> totals(Sample sample, Result result) {
    double[][] influence = result.influence();
    double total = Arrays.stream(sample.weights).sum();
    Map<Long, Map<Long, double[]>> strata = new HashMap<>();
    for (int row = 0; row < influence.length; row++) {
      double[] own =
          strata
              .computeIfAbsent(sample.strata[row], key -> new HashMap<>())
              .computeIfAbsent(
                  sample.cluster == null ? row : sample.cluster[row],
                  key -> new double[influence[0].length]);
      for (int d = 0; d < own.length; d++) {
        own[d] += sample.weights[row] / total * influence[row][d];
      }
    }
    return strata.values().stream().map(units -> List.copyOf(units.values())).toList();
  }

  /** One estimate's totals, centred and scaled so that their squares add up to its variance. */
  private static double[] deviations(Collection<List<double[]>> strata, int d) {
    return strata.stream()
        .flatMapToDouble(
            units -> {
              int n = units.size();
              double mean = n == 1 ? 0 : units.stream().mapToDouble(z -> z[d]).sum() / n;
              return units.stream()
                  .mapToDouble(z -> (z[d] - mean) * Math.sqrt(n == 1 ? 1 : n / (n - 1.0)));
            })
        .toArray();
  }

  private static void assertTextbook(Sample sample, Result result) {
    Collection<List<double[]>> strata = totals(sample, result);
    double[][] found = result.covariance();
    for (int i = 0; i < found.length; i++) {
      for (int j = 0; j < found.length; j++) {
        assertEquals(
            Matrices.dot(deviations(strata, i), deviations(strata, j)),
            found[i][j],
            1e-10 * found[i][i]);
      }
    }
  }

  /** The largest has many chunks, with strata that span several and others that lie within one. */
  @ParameterizedTest
  @CsvSource({"600, 8, 3", "600, 250, 3", "600, 5, 0", "9000, 2, 0", "9000, 700, 4"})
  void everyCovarianceIsTheTextbooks(int rows, int strata, int clusters) {
    Sample sample = Sample.normal(rows, 15, 1).weigh(2).stratified(strata, 3);
    sample = clusters > 0 ? sample.clustered(clusters, 4) : sample;
    List<String> groups = new Random(5).ints(rows, 0, 3).mapToObj(group -> "g" + group).toList();
    for (Settings settings : List.of(FIXED, FIXED.by(groups))) {
      assertTextbook(sample, Dosetrim.estimateEffect(sample.build(), settings));
      assertTextbook(
          sample, Dosetrim.estimateTrend(sample.build(), settings.with("reference", null)));
    }
  }

  @Test
  void eachStratumTakesADegreeOfFreedom() {
    Sample sample = Sample.normal(2000, 15, 1).weigh(2).stratified(15, 3).clustered(2, 4);
    Result effect = Dosetrim.estimateEffect(sample.build(), FIXED);
    for (int d = 0; d < 2; d++) {
      double[] f = deviations(totals(sample, effect), d);
      double excess =
          Arrays.stream(f).map(z -> Math.pow(z, 4)).sum() / Math.pow(Matrices.dot(f, f), 2)
              - 1.0 / 30;
      assertEquals(Math.min(29, 2 / excess) * 15 / 29, effect.table().get(d).df(), 1e-8);
    }
    assertTrue(effect.toString().contains("30 clusters, 15 strata"));
  }

  @Test
  void oneStratumIsNone() {
    Sample sample = Sample.normal(500, 15, 1).weigh(2).clustered(40, 3);
    Settings spline = FIXED.smoother(Smoother.SPLINE);
    Result plain = Dosetrim.estimateEffect(sample.build(), spline);
    Result stratified = Dosetrim.estimateEffect(sample.stratified(1, 0).build(), spline);
    InvarianceTest.assertSame(plain, stratified, 0, 1e-9);
    assertEquals(plain.globalPValue(), stratified.globalPValue(), 1e-9);
    assertArrayEquals(
        Dosetrim.confoundingBounds(plain).numbers("conf_low"),
        Dosetrim.confoundingBounds(stratified).numbers("conf_low"),
        1e-9);
  }

  @Test
  void theBoundsOfNoConfoundingAreTheInterval() {
    Sample sample = Sample.normal(800, 15, 1).weigh(2).stratified(12, 3).clustered(3, 4);
    Arrays.setAll(sample.y, row -> sample.y[row] + 0.03 * sample.strata[row] * sample.a[row]);
    Result effect = Dosetrim.estimateEffect(sample.build(), FIXED);
    assertArrayEquals(
        effect.columns().numbers("conf_low"),
        Dosetrim.confoundingBounds(effect, 1e-12, 1e-12, 1).numbers("conf_low"),
        1e-8);
  }

  @Test
  void statedSizesStandForRowsThatWereLeftOut() {
    Sample whole = Sample.normal(600, 15, 1).weigh(2).stratified(6, 3).clustered(5, 4);
    int[] inside =
        IntStream.range(0, 600)
            .filter(row -> whole.cluster[row] > 0 && whole.mean[row] > 0)
            .toArray();
    Nuisances part =
        whole.rows(inside).builder().stratumSize(Matrices.vector(inside.length, row -> 5)).build();
    Arrays.setAll(
        whole.weights, row -> Arrays.binarySearch(inside, row) < 0 ? 0 : whole.weights[row]);
    Settings t = Settings.defaults().interval(Interval.T);
    DoseEstimate expected = Dosetrim.estimateTrend(whole.build(), t).table().get(0);
    DoseEstimate found = Dosetrim.estimateTrend(part, t).table().get(0);
    assertEquals(expected.stdError(), found.stdError(), 1e-12);
    assertEquals(expected.df(), found.df(), 1e-9);
  }

  @Test
  void impossibleDesignsAreRefused() {
    Sample sample = Sample.normal(300, 15, 1).stratified(30, 2);
    Nuisances tooSmall = sample.builder().stratumSize(Matrices.vector(300, row -> 2)).build();
    sample.cluster = sample.strata;
    Map.of(
            tooSmall,
            "`stratum_size` runs from 2 to 2",
            sample.build(),
            "Every stratum of `strata` has only one cluster")
        .forEach(
            (nuisances, words) -> {
              String said =
                  assertThrows(
                          InputException.class, () -> Dosetrim.estimateEffect(nuisances, FIXED))
                      .getMessage();
              assertTrue(said.contains(words), said);
            });
  }
}
