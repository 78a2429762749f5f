package org.dosetrim.internal.checks;

import org.dosetrim.Status;

/** The means exist, but have no ratio. */
@Code(name = "no_ratio", topic = "sparse doses", status = Status.NO_RATIO)
record NoRatio() implements CheckRule {

  @Override
  public void check(Notices out) {
    out.warnIf(
        out.flag(row -> !row.hasEstimate()),
        "There is no ratio at {where}, since the mean at that dose or at the reference is not positive, or for odds is not below 1. Use the `contrast` 'difference'.");
  }
}
