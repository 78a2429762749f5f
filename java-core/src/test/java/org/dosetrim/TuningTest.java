package org.dosetrim;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The defaults, the risk and the entropy. */
class TuningTest {
  private static double[] defaultDoses(Sample sample) {
    double[] sorted = Arrays.stream(sample.a).sorted().toArray();
    DoubleUnaryOperator quantile =
        share -> {
          double place = share * (sorted.length - 1);
          return sorted[(int) place]
              + (place % 1) * (sorted[(int) place + 1] - sorted[(int) place]);
        };
    return Sample.steps(quantile.applyAsDouble(0.05), quantile.applyAsDouble(0.95), 25);
  }

  @Test
  void defaultsFollowTheDoses() {
    Sample sample = Sample.normal(9001, 15, 1);
    Result result = sample.curve(Settings.defaults());
    double mean = Arrays.stream(sample.a).average().orElseThrow();
    double sd = Math.sqrt(Arrays.stream(sample.a).map(a -> (a - mean) * (a - mean)).sum() / 9000);
    assertArrayEquals(
        defaultDoses(sample),
        result.table().stream().mapToDouble(DoseEstimate::dose).toArray(),
        1e-12);
    assertEquals(0.05 / sd, result.table().get(0).threshold(), 1e-14);
    assertEquals(0.05 * sd, result.tuning("bandwidth").firstKey(), 1e-12);
    assertEquals(1.5 * sd, result.tuning("bandwidth").lastKey(), 1e-12);
    assertEquals(result.bandwidth(), sample.curve(Settings.defaults().at(2.5)).bandwidth());
    assertEquals(
        Arrays.stream(sample.a).sorted().toArray()[4500],
        sample.effect(Settings.defaults().bandwidth(1)).reference());
    assertEquals(
        0.1 / 3, Sample.levels(100, 1).curve(Settings.defaults()).table().get(0).threshold());
  }

  @ParameterizedTest
  @CsvSource({
    "GAUSSIAN, 0, false, 1e-7",
    "GAUSSIAN, 0, true, 1e-7",
    "GAUSSIAN, 40, false, 1e-3",
    "EPANECHNIKOV, 0, false, 1e-3",
    "EPANECHNIKOV, 40, false, 1e-3"
  })
  void riskMatchesThePapersFormula(Kernel kernel, int pieces, boolean untrimmed, double tolerance) {
    Plain plain = new Plain(Sample.normal(120, 31, 2).weigh(3));
    plain.kernel = kernel;
    plain.pieces = pieces;
    plain.untrimmed = untrimmed;
    Settings settings =
        plain
            .settings()
            .threshold(plain.t)
            .estimator(untrimmed ? Estimator.UNTRIMMED : Estimator.TRIMMED);
    Result result = plain.s.curve(settings.bandwidth(0.9, 0.3, 40));
    double[] doses = defaultDoses(plain.s);
    TreeMap<Double, Double> byRisk = new TreeMap<>();
    result
        .tuning("bandwidth")
        .forEach(
            (bandwidth, reported) -> {
              plain.h = bandwidth;
              double risk = 0;
              for (double dose : doses) {
                Plain.Values v = plain.values(dose);
                double estimate = plain.mean(v.num()) / plain.mean(v.den());
                risk +=
                    (doses[1] - doses[0])
                        * plain.mean(
                            plain.each(
                                i ->
                                    plain.indicator(plain.pi.apply(i, dose))
                                        * estimate
                                        * (estimate - 2 * plain.interpolate(plain.s.mu[i], dose))));
              }
              assertEquals(risk, reported, tolerance);
              byRisk.put(risk, bandwidth);
            });
    assertEquals(byRisk.firstEntry().getValue(), result.bandwidth());
  }

  @Test
  void warnsWhenTheLeastRiskIsAtAnEnd() {
    List<String> warnings =
        Sample.normal(2000, 31, 1).curve(Settings.defaults().bandwidth(2, 3, 4)).warnings();
    assertTrue(
        warnings.stream().anyMatch(warning -> warning.contains("smallest candidate `bandwidth`")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"softness", "epsilon"})
  void entropyMatchesThePapersFormula(String parameter) {
    Plain plain = new Plain(Sample.normal(150, 21, 4).weigh(5));
    Settings settings = Settings.defaults().threshold(plain.t).bandwidth(0.5);
    Result result =
        plain.s.curve(parameter.equals("epsilon") ? settings.epsilon() : settings.softness());
    TreeMap<Double, Double> byDistance = new TreeMap<>();
    DoubleUnaryOperator bits =
        p -> p <= 0 || p >= 1 ? 0 : -(p * Math.log(p) + (1 - p) * Math.log(1 - p)) / Math.log(2);
    result
        .tuning(parameter)
        .forEach(
            (width, reported) -> {
              plain.softness = width;
              plain.epsilon = parameter.equals("epsilon") ? width : Double.NaN;
              double entropy =
                  Arrays.stream(defaultDoses(plain.s))
                      .map(
                          dose ->
                              plain.mean(
                                  plain.each(
                                      i ->
                                          bits.applyAsDouble(
                                              plain.indicator(plain.pi.apply(i, dose))))))
                      .average()
                      .orElseThrow();
              assertEquals(entropy, reported, 1e-11);
              byDistance.put(Math.abs(entropy - 0.05), width);
            });
    assertEquals(byDistance.firstEntry().getValue(), result.indicatorWidth());
    assertEquals(parameter.equals("epsilon") ? plain.t / 4 : 1, result.tuning(parameter).lastKey());
  }
}
