package org.dosetrim.internal.checks;

import org.dosetrim.Status;
import org.dosetrim.internal.spline.SplineFit;

/** The spline only bridges a gap in the doses. */
@Code(name = "bridged", topic = "sparse doses", status = Status.SPARSE)
record Bridged(Evidence of, SplineFit spline) implements CheckRule {
  private static final double FEWEST = 3;

  @Override
  public void check(Notices out) {
    out.warnIf(
        out.flag(row -> spline.subjectsNear(row.key()) < FEWEST),
        of.effect
            ? "Almost nobody had a dose near {where} or near the `reference`, so the spline only bridges a gap. Keep `at` and the `reference` where the data are."
            : "Almost nobody had a dose near {where}, so the spline only bridges a gap. Keep `at` where the data are.");
  }
}
