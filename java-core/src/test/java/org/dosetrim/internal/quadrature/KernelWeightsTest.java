package org.dosetrim.internal.quadrature;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.dosetrim.Quadrature;
import org.dosetrim.Sample;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.StepTable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Weights that are negative in places, or that integrate to zero. */
class KernelWeightsTest {
  private static final double H = 0.6;

  static Stream<Object[]> cases() {
    return Stream.of(KernelFunction.values())
        .flatMap(kernel -> Stream.of(Quadrature.values()).map(rule -> new Object[] {kernel, rule}));
  }

  /** mu is 2 + 3u for everyone, so INT W mu du is 2 + 3a for a level and 3h for a derivative. */
  @ParameterizedTest
  @MethodSource("cases")
  void integralsKeepTheNegativeParts(KernelFunction kernel, Quadrature quadrature) {
    Sample sample = Sample.normal(10, 81, 1);
    Arrays.fill(sample.mu, Arrays.stream(sample.grid).map(u -> 2 + 3 * u).toArray());
    PreparedData data = sample.prepared();
    KernelSmoothing smoothing = new KernelSmoothing(data.model.grid(), kernel, quadrature, H, true);
    double[] doses = {sample.grid[0], 0.3};
    for (WeightShape shape : List.of(WeightShape.LEVEL, WeightShape.SLOPE)) {
      double[] moments = shape == WeightShape.LEVEL ? new double[] {1, 0} : new double[] {0, 1};
      DoseWeights weights = smoothing.weights(doses, List.of(shape, shape));
      Rule rule = smoothing.rule(doses, weights.degree());
      double[] table = rule.table(weights);
      assertTrue(Arrays.stream(table).anyMatch(weight -> weight < 0));
      Integrator integrator =
          new Integrator(
              new Integrator.Tables(
                  Transition.around(Indicator.NONE, 0, smoothing), rule, weights.stride, table));
      integrator.moveTo(sample.subject(0));
      double[] mass = new double[weights.stride];
      double[] mu = new double[weights.stride];
      integrator.integrate(StepTable.ofS(Indicator.NONE, 0), mass, mu, 0);
      for (int d = 0; d < doses.length; d++) {
        assertEquals(moments[0], mass[d], 1e-7);
        assertEquals(
            moments[0] * (2 + 3 * doses[d] - data.model.centre()) + moments[1] * 3 * H,
            mu[d],
            1e-6);
      }
    }
  }
}
