package org.dosetrim.internal.checks;

import org.dosetrim.Status;
import org.dosetrim.internal.spline.SplineFit;

/** The levels reject a bandwidth that was given, and their own moves the estimate. */
@Code(name = "too_stiff", topic = "smoothing", status = Status.MISFIT)
record TooStiff(Evidence of, SplineFit spline) implements CheckRule {

  @Override
  public void check(Notices out) {
    out.warnIf(
        out.flag(
            row ->
                Math.abs(spline.closerEstimate(row.key()) - row.value())
                    > of.estimates.stdError(row.key().index())),
        "At this `bandwidth` the spline is too stiff to fit the levels, which moves the estimate at {where}. Set `bandwidth` to 'auto'.");
  }
}
