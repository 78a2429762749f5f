package org.dosetrim.internal.model;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.score.Theorem1;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The tables against the formulas that they stand for. */
class StepTableTest {
  @ParameterizedTest
  @CsvSource({
    "SOFTNESS, 1e-4",
    "SOFTNESS, 0.01",
    "SOFTNESS, 0.25",
    "SOFTNESS, 0.375",
    "SOFTNESS, 1",
    "SOFTNESS, 10",
    "EPSILON, 1e-4",
    "EPSILON, 0.04"
  })
  void tablesMatchTheFormulas(Indicator.Form form, double width) {
    Indicator indicator = new Indicator(form, width);
    double t = 0.07;
    double[] densities =
        new Random(1)
            .doubles(5000, -12, 12)
            .map(z -> Math.max(0, indicator.density(indicator.scaled(t) + z)))
            .toArray();
    densities[0] = 0;
    densities[1] = Double.MAX_VALUE;
    double height = 1 + indicator.piTimesDzDpi(0, t);
    Map<StepTable, DoubleUnaryOperator> formulas =
        Map.of(
            StepTable.ofS(indicator, t),
            Normal::cdf,
            new StepTable(indicator, Theorem1.g(indicator), t),
            z -> Theorem1.g(indicator).applyAsDouble(z, t));
    formulas.forEach(
        (table, formula) -> {
          double[] values = new double[densities.length];
          table.evaluate(densities, densities.length, values);
          for (int i = 0; i < values.length; i++) {
            double z = Math.max(-50, Math.min(50, indicator.z(densities[i], t)));
            // A rounding error in the density is itself magnified by the height.
            assertEquals(formula.applyAsDouble(z), values[i], height * (3e-13 + 1e-15 * height));
          }
        });
  }
}
