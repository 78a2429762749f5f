package org.dosetrim.internal.crossfit;

import static org.dosetrim.internal.crossfit.Frames.labels;
import static org.dosetrim.internal.crossfit.Frames.normal;
import static org.dosetrim.internal.crossfit.Frames.numbers;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dosetrim.InputException;
import org.dosetrim.internal.doses.DoseSpace;
import org.junit.jupiter.api.Test;

/** What is decided before any learner runs. */
class CrossFitPlanTest {
  private static final int ROWS = 300;
  private final Variable y = normal("y", ROWS);
  private final Variable a = normal("a", ROWS);

  @Test
  void eachStratumsClustersAreSpreadOverTheFolds() {
    Frame frame =
        Frames.of(Frames.normal("y", 200), Frames.normal("a", 200))
            .with(Role.STRATA, numbers("s", 200, row -> Math.floorDiv(row, 20)))
            .with(Role.CLUSTER, numbers("c", 200, row -> Math.floorDiv(row, 4) % 5));
    int[] folds = Frames.plan(frame, Frames.options()).draws.get(0).outer();
    for (int first = 0; first < 200; first += 20) {
      assertEquals(5, Arrays.stream(folds, first, first + 20).distinct().count());
    }
    assertTrue(IntStream.range(0, 200).allMatch(row -> folds[row] == folds[row / 4 * 4]));
  }

  @Test
  void autoLooksOnlyAtTheRowsThatAreKept() {
    Variable dose = numbers("a", ROWS, row -> row < 100 ? 0 : 5 + a.values()[row]);
    Frame frame = Frames.of(y, dose, numbers("x", ROWS, row -> row < 100 ? Double.NaN : row % 7));
    Function<String, DoseSpace.Type> type =
        missing ->
            Frames.plan(frame, Frames.options("treatment_type", "auto", "missing", missing))
                .layout
                .space()
                .type();
    assertEquals(DoseSpace.Type.CONTINUOUS, type.apply("drop"));
    assertEquals(DoseSpace.Type.SEMICONTINUOUS, type.apply("keep"));
  }

  @Test
  void anErrorCountsTheRowsAsTheyWereGiven() {
    Variable dose = numbers("a", ROWS, row -> row == 50 ? -1 : row < 9 ? Double.NaN : row);
    CrossFitOptions options = Frames.options("dose_scale", "log", "missing", "drop");
    assertTrue(
        assertThrows(InputException.class, () -> Frames.plan(Frames.of(y, dose), options))
            .getMessage()
            .contains("in row 50"));
  }

  @Test
  void foldsKeepClustersWholeAndShareOutEvents() {
    Variable events = numbers("y", ROWS, row -> row < 30 ? 1 : 0);
    Frame frame =
        Frames.of(events, a).with(Role.CLUSTER, numbers("c", ROWS, row -> Math.floorDiv(row, 3)));
    List<Folds> draws = Frames.plan(frame, Frames.options("repeats", 2)).draws;
    for (Folds folds : draws) {
      assertTrue(
          IntStream.range(0, ROWS)
              .allMatch(row -> folds.outer()[row] == folds.outer()[row / 3 * 3]));
      assertEquals(
          Map.of(0, 6L, 1, 6L, 2, 6L, 3, 6L, 4, 6L),
          Arrays.stream(folds.outer(), 0, 30)
              .boxed()
              .collect(Collectors.groupingBy(fold -> fold, Collectors.counting())));
    }
    assertFalse(Arrays.equals(draws.get(0).outer(), draws.get(1).outer()));
  }

  @Test
  void eachStepLeavesOutTheRowsThatLackItsTarget() {
    Variable outcome = numbers("y", ROWS, row -> row % 10 == 1 ? Double.NaN : y.values()[row]);
    Variable dose = numbers("a", ROWS, row -> row % 3 == 0 ? 0 : 5 + a.values()[row]);
    CrossFitPlan plan =
        Frames.plan(
            Frames.of(outcome, dose), Frames.options("treatment_type", "auto", "missing", "keep"));
    assertEquals(
        List.of("zero 300", "treatment 200", "variance 200", "missing 300", "outcome 270"),
        plan.steps.stream()
            .map(
                step ->
                    step.learner()
                        + " "
                        + Arrays.stream(step.weights()).filter(weight -> weight > 0).count())
            .toList());
  }

  @Test
  void categoriesAreSortedForTheLearnersAndKeepTheirOrderForGroups() {
    Variable size = labels("size", ROWS, Variable.Kind.FACTOR, "low", "mid", "high");
    Variable x = numbers("x", ROWS, row -> row == 0 ? Double.NaN : row * row);
    CrossFitPlan plan = Frames.plan(Frames.of(y, a, size, x), Frames.options("missing", "keep"));
    assertEquals(
        List.of("size=high", "size=low", "size=mid", "x", "x=(missing)"), plan.covariates.names());
    assertEquals(List.of("size=low", "size=mid", "size=high"), plan.layout.notes().categoryOrder());
    assertEquals(150 * 150, plan.covariates.columns().get(3)[0]);
  }
}
