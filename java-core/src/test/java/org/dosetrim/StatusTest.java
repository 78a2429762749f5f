package org.dosetrim;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dosetrim.internal.model.Subject;
import org.junit.jupiter.api.Test;

/** Doses and densities at which the method has little or nothing to go on. */
class StatusTest {
  @Test
  void oneBadDoseSpoilsNoOther() {
    Sample sample = Sample.normal(1000, 41, 1);
    Settings settings = Settings.defaults().bandwidth(0.2);
    Result result = sample.curve(settings.at(0, 2.6, 1).threshold(0.05, 0.05, 1e4));
    assertEquals(
        List.of(Status.OK, Status.SPARSE, Status.NO_SUPPORT),
        result.table().stream().map(DoseEstimate::status).toList());
    assertTrue(
        Double.isNaN(result.table().get(2).estimate()) && Double.isNaN(result.covariance()[0][2]));
    assertEquals(
        sample.curve(settings.at(0).threshold(0.05)).table().get(0).stdError(),
        result.table().get(0).stdError(),
        1e-12);
    assertTrue(Double.isFinite(result.table().get(0).bandLow()));
    assertEquals(2, result.warnings().size());
  }

  @Test
  void aDoseThatMissesTheReferenceByRoundingIsTheReference() {
    DoseEstimate row =
        Sample.normal(300, 21, 1)
            .effect(Settings.defaults().at(0.1 * 3).reference(0.3).bandwidth(0.4))
            .table()
            .get(0);
    assertEquals(List.of(0.0, Double.NaN), List.of(row.estimate(), row.pValue()));
  }

  @Test
  void warnsWhenTheSumOverNodesStepsOverTheKernel() {
    Settings settings = Settings.defaults().at(0.2).bandwidth(0.1).quadrature(Quadrature.GRID);
    assertTrue(
        Sample.normal(2000, 9, 1).curve(settings).warnings().toString().contains("too far apart"));
  }

  @Test
  void clustersWithNoWeightDoNotCountAsSupport() {
    Sample sample = Sample.normal(200, 9, 1).weigh(1).clustered(50, 1);
    Arrays.setAll(sample.cluster, i -> i < 100 ? 0 : i);
    Arrays.fill(sample.weights, 100, 200, 0);
    assertThrows(InputException.class, () -> sample.curve(Settings.defaults()));
  }

  @Test
  void aZeroDensityIsHarmlessOnlyUnderSoftness() {
    Sample sample = Sample.normal(200, 21, 1).tabulate();
    sample.a[7] = 0;
    Arrays.fill(sample.density[7], 0);
    Plain plain = new Plain(sample);
    Plain.Values v = plain.values(0);
    Settings settings =
        Settings.defaults().at(0).threshold(plain.t).bandwidth(plain.h).quadrature(Quadrature.GRID);
    assertEquals(
        plain.mean(v.num()) / plain.mean(v.den()),
        sample.curve(settings).table().get(0).estimate(),
        1e-11);
    for (Settings dividing :
        List.of(settings.epsilon(0.01), settings.estimator(Estimator.UNTRIMMED))) {
      assertTrue(
          assertThrows(InputException.class, () -> sample.curve(dividing))
              .getMessage()
              .contains("1 zero value, in row 7"));
    }
  }

  @Test
  void theKernelShapeIsAKernelEstimateFromTheOtherFolds() {
    Sample sample = Sample.normal(2000, 5, 1);
    Random random = new Random(2);
    sample.shape = DensityShape.KERNEL;
    sample.fold = LongStream.range(0, 2000).map(i -> i % 2).toArray();
    double[] residuals =
        IntStream.range(0, 2000)
            .mapToDouble(i -> i % 2 == 0 ? random.nextGaussian() : -Math.log(random.nextDouble()))
            .toArray();
    Arrays.setAll(sample.a, i -> sample.mean[i] + sample.sd[i] * residuals[i]);
    double[] sorted = Arrays.stream(residuals).sorted().toArray();
    double width =
        0.9
            * Math.min((sorted[1499] - sorted[499]) / 1.349, (sorted[1899] - sorted[99]) / 3.29)
            * Math.pow(2000, -0.2);
    Subject subject = sample.subject(0);
    for (double residual : Sample.steps(-1, 4, 40)) {
      double expected =
          IntStream.range(0, 1000)
              .mapToDouble(k -> Plain.phi((residual - residuals[2 * k + 1]) / width) / width)
              .average()
              .orElseThrow();
      assertEquals(
          expected,
          sample.sd[0] * Math.exp(subject.logDensity(sample.mean[0] + sample.sd[0] * residual)),
          1.5e-3);
    }
  }
}
