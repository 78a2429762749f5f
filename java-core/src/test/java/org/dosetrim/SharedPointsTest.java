package org.dosetrim;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Under {@code trim} doses share their points, in ways that depend on how many are asked for. */
@Tag("slow")
class SharedPointsTest {
  private static Sample sample(String form, int nodes) {
    Sample sample = Sample.normal(120, nodes, 8).weigh(3);
    sample.shape = form.equals("kernel") ? DensityShape.KERNEL : DensityShape.NORMAL;
    return form.equals("tabulated") ? sample.tabulate() : sample;
  }

  /**
   * Of the last two scans, one needs two windows and one is too large to keep its masses by row.
   */
  @ParameterizedTest
  @CsvSource({
    "normal, 15, 0.25, 0.5",
    "kernel, 31, 0.25, 0.3",
    "tabulated, 121, 0.25, 0.5",
    "tabulated, 21, 0.05, 0.5",
    "normal, 31, 0.25, 0.004",
    "normal, 31, 0.01, 0.004"
  })
  void aDoseIsTheSameInAnyCompany(String form, int nodes, double softness, double bandwidth) {
    Sample sample = sample(form, nodes);
    Settings settings = Settings.defaults().softness(softness).bandwidth(bandwidth).trim(0.3);
    double[] at = Sample.steps(-1.2, 1.2, 43);
    List<DoseEstimate> together = sample.curve(settings.at(at)).table();
    for (int d = 0; d < at.length; d += 7) {
      assertEquals(0.7, together.get(d).retained(), 1e-10);
      assertAlone(sample.curve(settings.at(at[d])), together.get(d));
    }
  }

  /** Only ratio_eif integrates a second function over a subject's shared points. */
  @ParameterizedTest
  @EnumSource(Estimator.class)
  void everyEstimatorIsTheSameInCompany(Estimator estimator) {
    for (Quadrature quadrature : Quadrature.values()) {
      for (Sample sample : List.of(sample("normal", 21), Sample.levels(200, 4))) {
        Settings settings =
            Settings.defaults().estimator(estimator).quadrature(quadrature).bandwidth(0.4);
        double[] thresholds = {0.04, 0.06};
        List<DoseEstimate> trimmed = sample.curve(settings.at(0, 1).trim(0.3)).table();
        List<DoseEstimate> given = sample.curve(settings.at(0, 1).threshold(thresholds)).table();
        for (int d = 0; d < 2; d++) {
          assertAlone(sample.curve(settings.at(d).trim(0.3)), trimmed.get(d));
          assertAlone(sample.curve(settings.at(d).threshold(thresholds[d])), given.get(d));
        }
      }
    }
  }

  private static void assertAlone(Result result, DoseEstimate inCompany) {
    DoseEstimate alone = result.table().get(0);
    assertTrue(Double.isFinite(alone.estimate()));
    assertEquals(alone.threshold(), inCompany.threshold(), 1e-9);
    assertEquals(alone.estimate(), inCompany.estimate(), 1e-9);
    assertEquals(alone.stdError(), inCompany.stdError(), 1e-8);
  }

  /** Given thresholds take the other route, in which each dose has points of its own. */
  @ParameterizedTest
  @CsvSource({"normal, 0.25", "kernel, 0.25", "tabulated, 0.25", "tabulated, 0.05"})
  void theSolvedThresholdsGiveTheSameCurveAgain(String form, double softness) {
    Sample sample = sample(form, 21);
    Settings settings = Settings.defaults().softness(softness).bandwidth(0.4);
    List<DoseEstimate> solved = sample.curve(settings.trim(0.3)).table();
    double[] thresholds = solved.stream().mapToDouble(DoseEstimate::threshold).toArray();
    List<DoseEstimate> given = sample.curve(settings.threshold(thresholds)).table();
    for (int d = 0; d < thresholds.length; d++) {
      assertEquals(0.7, given.get(d).retained(), 1e-7);
      assertEquals(solved.get(d).estimate(), given.get(d).estimate(), 1e-7);
    }
  }
}
