package org.dosetrim.internal.estimate;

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

  /** Given the shared factor the statistics are independent, which leaves one integral. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, 0.95, 0.999})
  void bandsHaveTheirLevel(double correlation) {
    SupT supT = new SupT(equicorrelated(20, correlation), 0);
    double critical = supT.critical(0.05);
    double inside = 0;
    for (double factor : Sample.steps(-8, 8, 16_001)) {
      DoubleUnaryOperator below =
          bound ->
              Normal.cdf((bound - Math.sqrt(correlation) * factor) / Math.sqrt(1 - correlation));
      inside +=
          0.001
              * Normal.pdf(factor)
              * Math.pow(below.applyAsDouble(critical) - below.applyAsDouble(-critical), 20);
    }
    assertEquals(0.95, inside, 3 * Math.sqrt(0.05 * 0.95 / 10_000));
    assertEquals(0.05, supT.tail(critical), 2e-4);
  }

  @Test
  void aSingularCovarianceGivesThePointwiseValue() {
    assertEquals(1.96, new SupT(equicorrelated(30, 1), 0).critical(0.05), 0.06);
  }

  @Test
  void theSeedDecidesTheDraws() {
    double[][] covariance = equicorrelated(5, 0.8);
    assertEquals(new SupT(covariance, 1).critical(0.05), new SupT(covariance, 1).critical(0.05));
    assertNotEquals(new SupT(covariance, 1).critical(0.05), new SupT(covariance, 2).critical(0.05));
  }
}
