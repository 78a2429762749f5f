package org.dosetrim.internal.inference;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.util.function.DoubleUnaryOperator;
import org.dosetrim.Sample;
import org.dosetrim.internal.math.Normal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SupTTest {
  private static double[][] equicorrelated(int size, double correlation) {
    double[][] covariance = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        covariance[i][j] = (i + 1) * (j + 1) * (i == j ? 1 : correlation);
      }
    }
    return covariance;
  }

  /**
   * The chance that the largest of 20 absolute statistics passes a bound. Given the shared factor
   * they are independent, which leaves one integral.
   */
  private static double exactTail(double correlation, double bound) {
    double inside = 0;
    for (double factor : Sample.steps(-8, 8, 16_001)) {
      DoubleUnaryOperator below =
          value ->
              Normal.cdf((value - Math.sqrt(correlation) * factor) / Math.sqrt(1 - correlation));
      inside +=
          0.001
              * Normal.pdf(factor)
              * Math.pow(below.applyAsDouble(bound) - below.applyAsDouble(-bound), 20);
    }
    return 1 - inside;
  }

  private static void assertWithinSimulationError(double expected, double actual) {
    assertEquals(expected, actual, 3 * Math.sqrt(expected * (1 - expected) / 10_000));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, 0.95, 0.999})
  void bandsHaveTheirLevel(double correlation) {
    double critical = new SupT(equicorrelated(20, correlation), 0).critical(0.05);
    assertWithinSimulationError(0.05, exactTail(correlation, critical));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, 0.95, 0.999})
  void pValuesMatchTheIntegral(double correlation) {
    SupT supT = new SupT(equicorrelated(20, correlation), 0);
    for (double statistic : new double[] {1.5, 2.25, 3}) {
      assertWithinSimulationError(exactTail(correlation, statistic), supT.tail(statistic));
    }
  }

  @Test
  void aSingularCovarianceGivesThePointwiseValue() {
    assertEquals(1.96, new SupT(equicorrelated(30, 1), 0).critical(0.05), 0.06);
  }

  @Test
  void theSeedDecidesTheDraws() {
    double[][] covariance = equicorrelated(5, 0.8);
    double first = new SupT(covariance, 1).critical(0.05);
    // The last draws are kept, so another seed must come between for these to be made again.
    assertNotEquals(first, new SupT(covariance, 2).critical(0.05));
    assertEquals(first, new SupT(covariance, 1).critical(0.05));
  }
}
