package org.dosetrim.internal.checks;

import org.dosetrim.internal.crossfit.Panel;

/** Categories that learners could not have adjusted for became fixed effects. */
@Code(name = "made_fixed_effect", topic = "fixed effects")
record Promoted(Panel panel) implements CheckRule {
  @Override
  public void check(Notices out) {
    out.noteIf(
        !panel.promoted.isEmpty(),
        "These covariates are adjusted for as fixed effects, since their levels lie within the clusters or are too many and too small to be learnt: {columns:quoted}. Only the dose's variation within their levels is used.",
        panel.promoted);
  }
}
