package org.dosetrim.internal.checks;

import org.dosetrim.Status;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.inference.Row;
import org.dosetrim.internal.levels.Levels;
import org.dosetrim.internal.spline.SplineFit;

/** The levels show a step, which no spline can follow. */
@Code(name = "jump", topic = "smoothing", status = Status.MISFIT)
record Jump(Evidence of, SplineFit spline) implements CheckRule {
  /** In standard errors. A bias of this size takes a 95% interval to 92%. */
  private static final double TOLERATED = 0.5;

  @Override
  public void check(Notices out) {
    if (out.flag(this::holds)) {
      double near = spline.clearestJump(out.rows.get(0).key()).orElseThrow();
      Levels levels = Levels.of(of.data);
      DoseSpace space = of.data.layout.space();
      boolean atZero =
          space.user(levels.get(0).high()) == 0
              && levels.get(0).low() == 0
              && near < levels.get(1).low();
      out.warn(
          "The outcome jumps near dose {jump}, more sharply than a spline can follow, which biases the estimate at {where}. "
              + (atZero
                  ? "Set `treatment_type` to 'semicontinuous'."
                  : "Keep `at` %saway from the jump, or cut the dose into levels there and set `treatment_type` to 'discrete'."),
          space.user(near),
          of.effect ? "and the `reference` " : "");
    }
  }

  private boolean holds(Row row) {
    double ofJumps = spline.jumpVariance(row.key());
    double rest = Math.pow(of.estimates.stdError(row.key().index()), 2) - ofJumps;
    return spline.clearestJump(row.key()).isPresent() && ofJumps > TOLERATED * TOLERATED * rest;
  }
}
