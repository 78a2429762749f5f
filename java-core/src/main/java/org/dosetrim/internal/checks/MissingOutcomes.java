package org.dosetrim.internal.checks;

import org.dosetrim.internal.audit.DataSummary;

/** What keeping subjects who have no outcome assumes. */
@Code(name = "missing_outcomes", topic = "missing outcomes")
public record MissingOutcomes(DataSummary summary) implements CheckRule {

  @Override
  public void check(Notices out) {
    out.noteIf(
        summary.missingOutcomes() > 0,
        "Missing outcomes: {missing} of {subjects}. Similar subjects are weighted to stand for them, which assumes that outcomes are missing at random given the dose and the covariates.",
        summary.missingOutcomes(),
        summary.weighted());
  }
}
