package org.dosetrim.internal.tuning;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import org.dosetrim.Kernel;
import org.dosetrim.Quadrature;
import org.dosetrim.Sample;
import org.dosetrim.Settings;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.quadrature.KernelSmoothing;
import org.dosetrim.internal.quadrature.Smoothing;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The risk pass's shortcut against the score itself. */
class BandwidthSearchTest {
  @ParameterizedTest
  @CsvSource({
    "GAUSSIAN, GRID, 1e-7",
    "GAUSSIAN, EXACT, 1e-5",
    "EPANECHNIKOV, GRID, 1e-3",
    "EPANECHNIKOV, EXACT, 1e-3"
  })
  void everyCandidatesEstimatesAreTheScores(
      Kernel kernel, Quadrature quadrature, double tolerance) {
    Sample sample = Sample.normal(300, 31, 2).weigh(3);
    PreparedData data = sample.prepared();
    double[] doses = {-1, 0.2, 1.1};
    double[] thresholds = {0.1, 0.1, 0.04};
    double[] bandwidths = {0.3, 0.9};
    Settings settings =
        Settings.defaults()
            .at(doses)
            .threshold(thresholds)
            .softness(0.25)
            .kernel(kernel)
            .quadrature(quadrature);
    KernelSmoothing smoothing = (KernelSmoothing) Smoothing.of(data.model, settings);
    double[][] centred =
        new BandwidthSearch(data, smoothing, Indicator.of(settings), doses, thresholds)
            .riskPass(bandwidths);
    for (int i = 0; i < bandwidths.length; i++) {
      assertArrayEquals(
          sample.curve(settings.bandwidth(bandwidths[i])).columns().numbers("estimate"),
          Arrays.stream(centred[i]).map(estimate -> estimate + data.model.centre()).toArray(),
          tolerance);
    }
  }
}
