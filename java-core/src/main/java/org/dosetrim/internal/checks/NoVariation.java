package org.dosetrim.internal.checks;

import org.dosetrim.Status;

/** No dose differs from what the covariates predict, so there is no trend. */
@Code(name = "no_variation", topic = "sparse doses", status = Status.NO_SUPPORT)
record NoVariation() implements CheckRule {
  @Override
  public void check(Notices out) {
    out.warnIf(
        out.flag(row -> !row.hasEstimate()),
        "Given the covariates, no dose with an outcome could have been another, so there is no estimate of {where}. Leave out any covariate that determines the dose, or merge groups.");
  }
}
