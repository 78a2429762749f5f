package org.dosetrim.internal.crossfit;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.dosetrim.internal.checks.FitChecks;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.text.Value;

/** Small data frames, and their cross-fit plans. */
public final class Frames {
  private Frames() {}

  public static Variable numbers(String name, int rows, IntToDoubleFunction value) {
    return new Variable(
        name, Variable.Kind.NUMBER, null, List.of(), Map.of(), Matrices.vector(rows, value));
  }

  public static Variable normal(String name, int rows) {
    Random random = new Random(name.hashCode());
    return numbers(name, rows, row -> random.nextGaussian());
  }

  /** The labels in turn. */
  public static Variable labels(String name, int rows, Variable.Kind kind, String... labels) {
    return new Variable(
        name,
        kind,
        null,
        List.of(labels),
        Map.of(),
        Matrices.vector(rows, row -> row % labels.length));
  }

  public static Frame of(Variable outcome, Variable dose, Variable... covariates) {
    return new Frame(Map.of(), List.of(covariates), List.of())
        .with(Role.OUTCOME, outcome)
        .with(Role.TREATMENT, dose);
  }

  /** From alternating names and values. */
  public static CrossFitOptions options(Object... given) {
    return CrossFitOptions.decode(new Value("options", Value.map(given)));
  }

  public static List<Notice> notices(Frame frame, Object... given) {
    return FitChecks.ofPlan(plan(frame, options(given)), options(given));
  }

  static CrossFitPlan plan(Frame frame, CrossFitOptions options) {
    return new CrossFitPlan(new Subset(frame), options);
  }
}
