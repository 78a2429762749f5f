package org.dosetrim;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Under {@code trim} doses share their points, in ways that depend on how many are asked for. */
class SharedPointsTest {
  private static Sample sample(String form, int nodes) {
    Sample sample = Sample.normal(120, nodes, 8).weigh(3);
    sample.shape = form.equals("kernel") ? DensityShape.KERNEL : DensityShape.NORMAL;
    return form.equals("tabulated") ? sample.tabulate() : sample;
  }

  /** The last case's scan is too large to keep its masses by row, but a lone dose's is not. */
  @ParameterizedTest
  @CsvSource({
    "normal, 15, 0.25, 0.5",
    "kernel, 31, 0.25, 0.3",
    "tabulated, 121, 0.25, 0.5",
    "tabulated, 21, 0.05, 0.5",
    "normal, 31, 0.25, 0.004"
  })
  void aDoseIsTheSameInAnyCompany(String form, int nodes, double softness, double bandwidth) {
    Sample sample = sample(form, nodes);
    Settings settings = Settings.defaults().softness(softness).bandwidth(bandwidth).trim(0.3);
    double[] at = Sample.steps(-1.2, 1.2, 43);
    List<DoseEstimate> together = sample.curve(settings.at(at)).table();
    for (int d = 0; d < at.length; d += 7) {
      DoseEstimate alone = sample.curve(settings.at(at[d])).table().get(0);
      assertEquals(0.7, alone.retained(), 1e-10);
      assertEquals(alone.threshold(), together.get(d).threshold(), 1e-9);
      assertEquals(alone.estimate(), together.get(d).estimate(), 1e-9);
      assertEquals(alone.stdError(), together.get(d).stdError(), 1e-8);
    }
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
