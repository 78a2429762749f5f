package org.dosetrim.internal.checks;

import org.dosetrim.Status;

/** Subjects are retained, but no outcome near the dose carries weight. */
@Code(name = "no_support", topic = "sparse doses", status = Status.NO_SUPPORT)
record NoSupport(Evidence of) implements CheckRule {
  @Override
  public void check(Notices out) {
    if (!out.flag(row -> !row.hasSupport())) {
      return;
    }
    String advice = ": " + of.widenOr() + "keep `at` where the data are.";
    if (out.rows.stream().allMatch(row -> row.effectiveN() > 0)) {
      out.warn("The doses received near {where} give no estimate" + advice);
    } else if (of.someUnseen()) {
      out.warn(
          "No outcome was seen near {where}: %skeep `at` and any groups where some were.",
          of.data.outcome().seeMoreOr());
    } else {
      out.warn("No subject received {where} or one near it" + advice);
    }
  }
}
