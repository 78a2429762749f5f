package org.dosetrim;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dosetrim.internal.math.Matrices;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** From columns in memory to an analysis. */
class CrossFitTest {
  private static final Fitting PLAIN = Fitting.of("y", "a", List.of("x", "g"));

  /** The outcome rises by 2 for each unit of the dose. */
  private static Data data(int rows, double unit) {
    Random random = new Random(0);
    double[] x = Matrices.vector(rows, i -> random.nextGaussian());
    double[] a = Matrices.vector(rows, i -> x[i] / 2 + random.nextGaussian());
    double[] y =
        Matrices.vector(rows, i -> 2 * a[i] + (x[i] > 0 ? 3 : 0) + i % 3 + random.nextGaussian());
    return Data.empty()
        .numbers("y", Matrices.vector(rows, i -> unit * y[i] + 5 * (unit - 1)))
        .numbers("a", Matrices.vector(rows, i -> unit * a[i]))
        .numbers("x", Matrices.vector(rows, i -> x[i] / unit + 300 * (unit - 1)))
        .numbers("w", Matrices.vector(rows, i -> unit * (1 + i % 4)))
        .labels("g", IntStream.range(0, rows).mapToObj(i -> "g" + i % 3).toList());
  }

  private static Table effects(int rows, double unit, int threads) {
    Settings settings = Settings.defaults().at(-unit, unit).reference(0).threads(threads);
    return Dosetrim.doseAnalysis(data(rows, unit), PLAIN.weights("w"), settings).effect().columns();
  }

  @ParameterizedTest
  @ValueSource(ints = {800, 7000})
  void theEffectIsFoundWhateverTheThreadsOrTheUnits(int rows) {
    Table first = effects(rows, 1, 1);
    assertArrayEquals(first.numbers("conf_low"), effects(rows, 1, 5).numbers("conf_low"));
    double[] scaled = effects(rows, 2.54, 2).numbers("estimate");
    for (int row = 0; row < 2; row++) {
      double error = first.numbers("std_error")[row];
      assertEquals(2 * first.numbers("dose")[row], first.numbers("estimate")[row], 3 * error);
      assertEquals(first.numbers("estimate")[row], scaled[row] / 2.54, 0.01 * error);
    }
  }

  @Test
  void aPanelsUnitsAreAdjustedFor() {
    Random random = new Random(1);
    double[] units = Matrices.vector(600, row -> Math.floorDiv(row, 6));
    double[] doses = Matrices.vector(600, row -> Math.sin(units[row]) + random.nextGaussian());
    Data panel =
        Data.empty()
            .numbers("unit", units)
            .numbers("a", doses)
            .numbers(
                "y",
                Matrices.vector(
                    600,
                    row -> 0.5 * doses[row] + 3 * Math.sin(units[row]) + random.nextGaussian()))
            .labels("region", IntStream.range(0, 600).mapToObj(row -> "r" + row / 60).toList());
    Result trend =
        Dosetrim.doseAnalysis(
                panel,
                Fitting.of("y", "a", List.of()).fixedEffects("unit").strata("region"),
                Settings.defaults())
            .trend()
            .orElseThrow();
    assertEquals(0.5, trend.table().get(0).estimate(), 3 * trend.table().get(0).stdError());
    assertTrue(trend.toString().contains("100 clusters, 10 strata"));
  }

  @Test
  void anOwnLearnerGetsTheOtherFoldsAndMixesWithTheDefault() {
    List<Learner.Training> seen = new ArrayList<>();
    Learner truth =
        rows -> {
          seen.add(rows);
          return x ->
              Matrices.vector(
                  x[0].length, i -> 2 * x[3][i] + (x[0][i] > 0 ? 3 : 0) + x[1][i] + 2 * x[2][i]);
        };
    Nuisances fitted =
        Dosetrim.crossFit(data(500, 1), PLAIN.outcomeLearner(truth).cluster("w").folds(4));
    assertEquals(4, seen.size());
    for (Learner.Training rows : seen) {
      assertEquals(List.of("x", "g=g1", "g=g2", "a"), rows.names());
      assertEquals(375, rows.target().length);
      assertEquals(3, Arrays.stream(rows.clusters()).distinct().count());
    }
    Settings plugin =
        Settings.defaults().estimator(Estimator.PLUGIN).at(0.5).reference(-0.5).bandwidth(0.05);
    assertEquals(2, Dosetrim.estimateEffect(fitted, plugin).table().get(0).estimate(), 0.02);
  }

  private static String refusal(Runnable work) {
    return assertThrows(InputException.class, work::run).getMessage();
  }

  @Test
  void faultsAreNamed() {
    Data data = data(100, 1);
    Function<Fitting, String> ofFit = fitting -> refusal(() -> Dosetrim.crossFit(data, fitting));
    assertTrue(
        ofFit
            .apply(PLAIN.varianceLearner(rows -> x -> new double[1]))
            .startsWith("`variance_learner` must give a finite prediction for each of 20 rows"));
    assertTrue(
        ofFit
            .apply(PLAIN.treatmentLearner(rows -> x -> x[99]))
            .startsWith("`treatment_learner` failed: "));
    assertTrue(ofFit.apply(PLAIN.weights("v")).contains("no such column"));
    assertTrue(ofFit.apply(PLAIN.with("folds", new int[3])).startsWith("`folds` has 3 values"));
    assertTrue(refusal(() -> PLAIN.with("repeat", 2)).endsWith("Did you mean 'repeats'?"));
    assertTrue(
        refusal(() -> data.numbers("z", new double[3]))
            .contains("has 3 values, but the others have 100"));
    assertTrue(
        refusal(() -> Data.empty().factor("f", List.of("b"), List.of("a"))).contains("holds 'b'"));
  }

  @Test
  void whatTheFitNoticesStaysWithTheNuisances() {
    Data data =
        data(100, 1).numbers("z", Matrices.vector(100, i -> i < 7 ? Double.NaN : Math.sin(i)));
    Nuisances fitted =
        Dosetrim.crossFit(data, Fitting.of("y", "a", List.of("x", "z")).with("missing", "drop"));
    assertTrue(fitted.warnings().get(0).contains("'z' (7)"), fitted.warnings().toString());
  }

  @Test
  void progressNamesEachLearnerAndAFitCanBeStopped() {
    List<String> activities = new CopyOnWriteArrayList<>();
    Dosetrim.crossFit(
        data(300, 1), PLAIN.withProgress((activity, fraction) -> activities.add(activity)));
    assertEquals(
        List.of(
            "fitting the treatment learner",
            "fitting the variance learner",
            "fitting the outcome learner",
            "predicting at each dose"),
        activities.stream().distinct().toList());
    AtomicInteger reports = new AtomicInteger();
    Progress stopping =
        new Progress() {
          @Override
          public void report(String activity, double fraction) {
            reports.incrementAndGet();
          }

          @Override
          public boolean cancelled() {
            return reports.get() >= 3;
          }
        };
    assertThrows(
        CancellationException.class,
        () -> Dosetrim.crossFit(data(300, 1), PLAIN.withProgress(stopping)));
    assertTrue(reports.get() < 6);
  }
}
