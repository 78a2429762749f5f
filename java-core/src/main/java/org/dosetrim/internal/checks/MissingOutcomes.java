package org.dosetrim.internal.checks;

/** What keeping subjects who have no outcome assumes. */
@Code(name = "missing_outcomes", topic = "missing outcomes")
record MissingOutcomes(long missing, long subjects) implements CheckRule {

  @Override
  public void check(Notices out) {
    out.noteIf(
        missing > 0,
        "Missing outcomes: {missing} of {subjects}. Similar subjects are weighted to stand for them, which assumes that outcomes are missing at random given the dose and the covariates.",
        missing,
        subjects);
  }
}
