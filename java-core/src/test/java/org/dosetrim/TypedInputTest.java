package org.dosetrim;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Statuses and crossed fixed effects, as a Java program gives them. */
class TypedInputTest {
  private static final int ROWS = 240;

  private final Random random = new Random(1);
  private final Data data =
      Data.empty()
          .numbers("a", column(row -> random.nextGaussian()))
          .numbers("y", column(row -> 5 * random.nextDouble()))
          .numbers("died", column(row -> row % 3 == 0 ? 0 : 1))
          .labels(
              "state",
              IntStream.range(0, ROWS).mapToObj(row -> row % 3 == 0 ? "NED" : "DOD").toList())
          .numbers("town", column(row -> Math.floorDiv(row, 20)))
          .numbers("year", column(row -> row % 4))
          .numbers("pair", column(row -> 4.0 * Math.floorDiv(row, 20) + row % 4));
  private final Fitting fitting = Fitting.of("y", "a", List.of()).folds(2);

  private static double[] column(IntToDoubleFunction value) {
    return IntStream.range(0, ROWS).mapToDouble(value).toArray();
  }

  private double[] trend(Fitting how) {
    Nuisances fitted = Dosetrim.crossFit(data, how);
    return Dosetrim.estimateTrend(fitted, Settings.defaults()).columns().numbers("estimate");
  }

  @Test
  void aStatusThatIsNotPlainNeedsItsCensoredLabel() {
    Fitting worded = fitting.event("state").horizon(3);
    String message = assertThrows(InputException.class, () -> trend(worded)).getMessage();
    assertTrue(message.contains("holds 'DOD', 'NED'"), message);
    assertArrayEquals(trend(worded.event("died")), trend(worded.censored("NED")));
  }

  @Test
  void crossedFixedEffectsAreThePairs() {
    assertArrayEquals(
        trend(fitting.fixedEffects("pair")), trend(fitting.fixedEffects("town^year")), 1e-9);
  }
}
