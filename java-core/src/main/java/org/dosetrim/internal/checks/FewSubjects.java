package org.dosetrim.internal.checks;

import org.dosetrim.Status;

/** A standard error from a few subjects is itself unreliable. */
@Code(name = "few_subjects", topic = "sparse doses", status = Status.SPARSE)
public record FewSubjects(Evidence of) implements CheckRule {
  public static final int FEWEST = 20;

  @Override
  public void check(Notices out) {
    if (out.flag(row -> row.effectiveN() < FEWEST)) {
      out.warn(
          "Fewer than {fewest} subjects effectively inform {where}, so distrust the interval: %s%s%skeep `at` where the data are.",
          FEWEST,
          of.widenOr(),
          of.data.outcome().seeMoreOr(),
          of.trims ? "" : "use the trimmed estimator, or ");
    }
  }
}
