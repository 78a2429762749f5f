package org.dosetrim;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.dosetrim.internal.math.Matrices;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A time to an event through the Java API, where the rate of death depends on the dose alone. */
class TimeToEventTest {
  private static final int ROWS = 4000;
  private static final Data DATA = cohort();
  private static final Fitting FITTING =
      Fitting.of("years", "dose", List.of("age")).event("ending").horizon(3);

  private static double rate(double dose) {
    return 0.15 * Math.exp(0.5 * dose);
  }

  private static Data cohort() {
    Random random = new Random(1);
    double[] age = Matrices.vector(ROWS, row -> random.nextGaussian());
    double[] dose = Matrices.vector(ROWS, row -> 0.5 * age[row] + random.nextGaussian());
    double[] death = Matrices.vector(ROWS, row -> random.nextExponential() / rate(dose[row]));
    double[] loss =
        Matrices.vector(ROWS, row -> 8 * random.nextExponential() / Math.exp(0.4 * dose[row]));
    return Data.empty()
        .numbers("age", age)
        .numbers("dose", dose)
        .numbers("years", Matrices.vector(ROWS, row -> Math.min(death[row], loss[row])))
        .labels(
            "ending",
            IntStream.range(0, ROWS)
                .mapToObj(row -> death[row] < loss[row] ? "death" : "censored")
                .toList());
  }

  /** Its own learner of the hazard knows nothing, so the model of censoring must do the work. */
  @ParameterizedTest
  @EnumSource
  void theCurveIsTheTrueOne(Measure measure) {
    Learner blind = rows -> columns -> Matrices.vector(columns[0].length, row -> 0.1);
    Fitting fitting = FITTING.measure(measure).cause("death").outcomeLearner(blind);
    Analysis analysis = Dosetrim.doseAnalysis(DATA, fitting, Settings.defaults().at(-1, 0, 1));
    for (DoseEstimate row : analysis.curve().table()) {
      double risk = -Math.expm1(-3 * rate(row.dose()));
      double truth = measure == Measure.RISK ? risk : risk / rate(row.dose());
      assertEquals(Status.OK, row.status());
      assertEquals(truth, row.estimate(), 3 * row.stdError());
    }
    String words = measure == Measure.RISK ? "risk of death by 3 years" : "death up to 3 years";
    assertTrue(analysis.finding().get(0).contains(words), analysis.toString());
  }

  @Test
  void anUnknownCauseIsRefused() {
    InputException error =
        assertThrows(InputException.class, () -> Dosetrim.crossFit(DATA, FITTING.cause(2)));
    assertTrue(error.getMessage().contains("column 'ending': 'death'"), error.getMessage());
  }

  @Test
  void theKeptFilesStillAgree() {
    Path folder = Path.of("../arrow-schemas/src/test/resources/v3");
    Result stored = Dosetrim.readResult(folder.resolve("censored-result.arrow"));
    Result again =
        Dosetrim.estimateCurve(folder.resolve("censored-nuisances.arrow"), stored.settings());
    assertEquals(stored.toString(), again.toString());
  }
}
