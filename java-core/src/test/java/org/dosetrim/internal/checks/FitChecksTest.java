package org.dosetrim.internal.checks;

import static org.dosetrim.internal.crossfit.Frames.labels;
import static org.dosetrim.internal.crossfit.Frames.normal;
import static org.dosetrim.internal.crossfit.Frames.numbers;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.dosetrim.InputException;
import org.dosetrim.internal.crossfit.Frame;
import org.dosetrim.internal.crossfit.Frames;
import org.dosetrim.internal.crossfit.Role;
import org.dosetrim.internal.crossfit.Variable;
import org.dosetrim.internal.notice.Notice;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The rules about a data frame. Each must speak of its fault, and of nothing else. */
class FitChecksTest {
  private static final int ROWS = 600;
  private static final Variable Y = normal("y", ROWS);
  private static final Variable A = normal("a", ROWS);
  private static final Variable X = normal("x", ROWS);

  private static List<String> codes(Frame frame, Object... options) {
    return Frames.notices(frame, options).stream().map(Notice::code).toList();
  }

  private static Variable text(String name, String... labels) {
    return labels(name, ROWS, Variable.Kind.TEXT, labels);
  }

  private static Variable changed(Variable column, DoubleUnaryOperator change) {
    return numbers(column.name(), ROWS, row -> change.applyAsDouble(column.values()[row]));
  }

  static Stream<Map.Entry<String, Frame>> faults() {
    Variable far = numbers("a", ROWS, row -> row == 0 ? 900 : A.values()[row]);
    return Stream.of(
        Map.entry("", Frames.of(Y, A, X, text("sex", "f", "m"))),
        Map.entry("row_number", Frames.of(Y, A, numbers("id", ROWS, row -> row))),
        Map.entry(
            "determines_outcome",
            Frames.of(Y, A, numbers("x", ROWS, row -> Math.exp(Y.values()[row])))),
        Map.entry("missing_codes", Frames.of(Y, A, changed(X, x -> x > 2 ? 99 : x))),
        Map.entry("constant_covariates", Frames.of(Y, A, changed(X, x -> 1))),
        Map.entry("two_valued_outcome", Frames.of(changed(Y, y -> y > 0 ? 2 : 1), A, X)),
        Map.entry("event_label", Frames.of(text("y", "no", "yes"), A, X)),
        Map.entry("wild_dose", Frames.of(Y, far, X)),
        Map.entry("long_tail", Frames.of(Y, changed(A, a -> Math.exp(a / 2)), X)),
        Map.entry("dirty_labels", Frames.of(Y, A, text("sex", "Male", "male\u00a0", "Female"))),
        Map.entry("dirty_labels", Frames.of(Y, A, text("sex", "f", " ", "m"))));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void oneFaultGivesOneNotice(Map.Entry<String, Frame> fault) {
    assertEquals(fault.getKey(), String.join(" ", codes(fault.getValue())));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "5%;10%;20% | TEXT | true",
        "5%;10% | TEXT | true",
        "0,5;1,5;2 | TEXT | true",
        "none;5 mg;10 mg | TEXT | true",
        "10%;20%;5% | FACTOR | true",
        "5%;10%;20% | FACTOR | false",
        "500;1,000;2,000 | FACTOR | false",
        "(0,700];(700,1e+03];(1e+03,3e+03] | FACTOR | false",
        "0;1 | TEXT | false",
        "low;mid;high | TEXT | false"
      })
  void numeralsAreNotTakenAsLabelsInSilence(String labels, Variable.Kind kind, boolean warns) {
    Frame frame = Frames.of(Y, labels("a", ROWS, kind, labels.split(";")), X);
    assertEquals(
        warns ? List.of("numeral_labels") : List.of(), codes(frame, "treatment_type", "auto"));
  }

  @Test
  void anOutcomeWithDirtyLabelsIsToldWhich() {
    Frame frame = Frames.of(text("y", "yes", "Yes", "no"), A);
    assertTrue(
        assertThrows(InputException.class, () -> codes(frame))
            .getMessage()
            .endsWith("'yes', 'Yes'."));
  }

  @Test
  void theAdviceOnALongTailEndsIt() {
    Variable skewed = changed(A, Math::exp);
    assertEquals(List.of(), codes(Frames.of(Y, skewed), "dose_scale", "log"));
    Frame zeros = Frames.of(Y, changed(A, a -> a < 0 ? 0 : Math.exp(1.5 * a)));
    assertTrue(
        Notice.texts(Frames.notices(zeros))
            .toString()
            .contains("'semicontinuous' and `dose_scale` to 'log'"));
    assertEquals(List.of(), codes(zeros, "treatment_type", "semicontinuous", "dose_scale", "log"));
  }

  @Test
  void aWildDoseIsOnTheUsersScaleAndNamesThatOfItsDistance() {
    Frame frame =
        Frames.of(Y, numbers("a", ROWS, row -> row == 0 ? 1e-6 : Math.exp(A.values()[row])));
    assertTrue(
        Frames.notices(frame, "dose_scale", "log")
            .get(0)
            .text()
            .contains("0.000001 lies 12 standard deviations below the mean on the log scale"));
  }

  @Test
  void keepIsAdvisedOnlyWhereItKeepsTheRows() {
    DoubleUnaryOperator hide = value -> value > 1 ? Double.NaN : value;
    Frame covariate = Frames.of(Y, A, changed(X, hide));
    assertTrue(Frames.notices(covariate, "missing", "drop").get(0).text().contains("'keep'"));
    assertEquals(List.of(), codes(covariate, "missing", "keep"));
    Frame dose = Frames.of(Y, changed(A, hide), X);
    assertFalse(Frames.notices(dose, "missing", "drop").get(0).text().contains("'keep'"));
    assertFalse(
        assertThrows(InputException.class, () -> codes(dose)).getMessage().contains("'keep'"));
  }

  private static Frame repeated(Frame frame, IntUnaryOperator source, Variable cluster) {
    UnaryOperator<Variable> copy =
        column -> numbers(column.name(), ROWS, row -> column.values()[source.applyAsInt(row)]);
    return Frames.of(
            copy.apply(frame.outcome()),
            copy.apply(frame.treatment()),
            frame.covariates().stream().map(copy).toArray(Variable[]::new))
        .with(Role.CLUSTER, cluster);
  }

  @Test
  void copiesAreNamedUnlessTheyShareACluster() {
    Frame frame = Frames.of(Y, A, X);
    assertEquals(
        30,
        Frames.notices(repeated(frame, row -> row % 570, null)).get(0).figure("repeats").whole());
    assertEquals(
        List.of(), codes(repeated(frame, row -> row % 570, numbers("id", ROWS, row -> row % 570))));
    Frame coarse =
        Frames.of(changed(Y, y -> y > 0 ? 1 : 0), changed(A, Math::rint), changed(X, Math::rint));
    assertEquals(List.of("repeated_rows"), codes(repeated(coarse, row -> row % 200, null)));
  }

  /** Coarse doses and covariates, with outcomes that they predict well, or that no dose makes 0. */
  @Test
  void chanceRepeatsAreLetBe() {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      int values = 2 + seed % 20;
      Variable x = numbers("x", ROWS, row -> random.nextInt(values));
      Variable dose = numbers("a", ROWS, row -> random.nextInt(values + 1));
      IntToDoubleFunction latent =
          row -> 2 * (x.values()[row] + dose.values()[row]) / values - 2 + random.nextGaussian();
      int kind = seed % 3;
      Variable outcome =
          numbers(
              "y",
              ROWS,
              row ->
                  kind == 0
                      ? (latent.applyAsDouble(row) > 1 ? 1 : 0)
                      : Math.rint(
                              latent.applyAsDouble(row) * (kind == 1 ? 1 : 50 * dose.values()[row]))
                          + 0.0);
      assertEquals(
          List.of(), new RepeatedRows(Frames.of(outcome, dose, x)).notices(), "seed " + seed);
    }
  }
}
