package org.dosetrim;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.internal.math.Matrices;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The trend against its definition, with each integral as a sum over many small steps. */
class TrendTest {
  private static double interpolated(double[] grid, double[] values, double dose) {
    int j = 0;
    while (j < grid.length - 2 && grid[j + 1] < dose) {
      j++;
    }
    return values[j] + (values[j + 1] - values[j]) * (dose - grid[j]) / (grid[j + 1] - grid[j]);
  }

  /**
   * A subject's mean dose and mean outcome. Beyond the grid, mu follows the line through its ends.
   */
  private static double[] means(Sample s, int i) {
    double low = s.grid[0];
    double high = s.grid[s.grid.length - 1];
    double slope = (s.mu[i][s.grid.length - 1] - s.mu[i][0]) / (high - low);
    double margin = s.density == null ? 8 : 0;
    double step = (high - low + 2 * margin) / 20_000;
    double[] sums = new double[3];
    for (double u :
        s.discrete
            ? s.grid
            : Sample.steps(low - margin + step / 2, high + margin - step / 2, 20_000)) {
      double inside = Math.max(low, Math.min(high, u));
      double density =
          s.density == null
              ? Plain.phi((u - s.mean[i]) / s.sd[i])
              : interpolated(s.grid, s.density[i], u);
      sums[0] += density * u;
      sums[1] += density * (interpolated(s.grid, s.mu[i], inside) + slope * (u - inside));
      sums[2] += density;
    }
    return new double[] {sums[0] / sums[2], sums[1] / sums[2]};
  }

  static Stream<Sample> samples() {
    return Stream.of(
        Sample.normal(150, 15, 1),
        Sample.normal(150, 15, 2).tabulate(),
        Sample.levels(150, 3),
        Sample.normal(150, 15, 4).withZeros(5),
        Sample.normal(150, 15, 6).withMissing(7));
  }

  @ParameterizedTest
  @MethodSource("samples")
  void itIsThePartiallyLinearModel(Sample s) {
    int n = s.weigh(8).a.length;
    double[] dose = new double[n];
    double[] outcome = new double[n];
    for (int i = 0; i < n; i++) {
      double onGrid = Math.max(s.grid[0], Math.min(s.grid[s.grid.length - 1], s.a[i]));
      double mu = interpolated(s.grid, s.mu[i], onGrid);
      double seen = s.missingProbability == null ? 1 : Math.max(0.02, 1 - s.missingProbability[i]);
      boolean leftOut =
          (s.muZero != null && s.a[i] == 0) || (s.density != null && onGrid != s.a[i]);
      double[] means = means(s, i);
      dose[i] = leftOut ? 0 : s.a[i] - means[0];
      outcome[i] = mu + (Double.isNaN(s.y[i]) ? 0 : (s.y[i] - mu) / seen) - means[1];
    }
    double[] weighted = Matrices.vector(n, i -> s.weights[i] * dose[i]);
    double trend = Matrices.dot(weighted, outcome) / Matrices.dot(weighted, dose);
    double[] terms =
        Matrices.vector(
            n, i -> weighted[i] * (outcome[i] - trend * dose[i]) / Matrices.dot(weighted, dose));
    DoseEstimate found = Dosetrim.estimateTrend(s.build(), Settings.defaults()).table().get(0);
    assertEquals(trend, found.estimate(), 1e-6);
    assertEquals(Math.sqrt(Matrices.dot(terms, terms) * n / (n - 1)), found.stdError(), 1e-6);
  }

  @Test
  void onTheLogScaleItIsPerDoubling() {
    Sample sample = Sample.normal(300, 15, 1);
    double perUnit =
        Dosetrim.estimateTrend(sample.build(), Settings.defaults()).table().get(0).estimate();
    Arrays.setAll(sample.a, row -> Math.exp(sample.a[row]));
    Arrays.setAll(sample.grid, node -> Math.exp(sample.grid[node]));
    Result logged =
        Dosetrim.estimateTrend(
            sample.builder().doseScale(DoseScale.LOG).build(), Settings.defaults());
    assertEquals(perUnit * Math.log(2), logged.table().get(0).estimate(), 1e-10);
    assertTrue(logged.toString().contains("doubling"));
  }

  /** The residuals are 2 or -0.5, with a mean of 0 and a variance of 1. */
  @Test
  void aKernelShapeIsThatOfTheResiduals() {
    int n = 1000;
    double[] doses = Matrices.vector(n, row -> row % 5 == 0 ? 2 : -0.5);
    double[] grid = {-3, 0, 3};
    double[] means = Matrices.vector(n, row -> row % 2 == 0 ? 0 : 0.1);
    Arrays.setAll(doses, row -> doses[row] + means[row]);
    double[] outcomes = Matrices.vector(n, row -> Math.max(0, doses[row]));
    Nuisances hinge =
        Nuisances.builder(
                doses,
                outcomes,
                grid,
                Matrices.matrix(n, 3, (row, node) -> Math.max(0, grid[node])))
            .density(means, Matrices.vector(n, row -> 1), DensityShape.KERNEL)
            .build();
    Result trend = Dosetrim.estimateTrend(hinge, Settings.defaults());
    // Row 1 has the dose -0.4, the outcome 0, and the expected outcome 2.1 / 5.
    assertEquals(
        -0.5 * (-2.1 / 5 + 0.5 * trend.table().get(0).estimate()), trend.influence()[1][0], 1e-4);
  }

  @Test
  void labelsCountOneALevelIfTheyHaveAnOrder() {
    Sample sample = Sample.levels(300, 1);
    List<String> labels = List.of("none", "some", "much");
    Result ordered =
        Dosetrim.estimateTrend(sample.builder().orderedLevels(labels).build(), Settings.defaults());
    Nuisances unordered = sample.builder().levels(labels).build();
    assertThrows(
        InputException.class, () -> Dosetrim.estimateTrend(unordered, Settings.defaults()));
    assertTrue(Dosetrim.analyse(unordered, Settings.defaults()).trend().isEmpty());
    Arrays.setAll(sample.a, row -> Math.min(2, sample.a[row]));
    sample.grid[2] = 2;
    assertEquals(
        Dosetrim.estimateTrend(sample.build(), Settings.defaults()).table().get(0).estimate(),
        ordered.table().get(0).estimate(),
        1e-12);
  }

  @Test
  void dosesThatHardlyVaryAreFlagged() {
    Sample sample = Sample.normal(300, 15, 1);
    Settings t = Settings.defaults().interval(Interval.T);
    Arrays.setAll(sample.mean, row -> sample.a[row]);
    assertEquals(
        Status.NO_SUPPORT, Dosetrim.estimateTrend(sample.build(), t).table().get(0).status());
    sample.mean[0] += 1;
    assertEquals(Status.SPARSE, Dosetrim.estimateTrend(sample.build(), t).table().get(0).status());
    IntStream.range(1, 6).forEach(row -> sample.mean[row] += 1);
    assertEquals(
        Status.SPARSE,
        Dosetrim.estimateTrend(sample.build(), Settings.defaults()).table().get(0).status());
    DoseEstimate allowed = Dosetrim.estimateTrend(sample.build(), t).table().get(0);
    assertEquals(Status.OK, allowed.status());
    assertTrue(allowed.df() <= 5 + 1e-9);
  }
}
