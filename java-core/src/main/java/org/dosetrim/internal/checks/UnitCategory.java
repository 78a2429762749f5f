package org.dosetrim.internal.checks;

import java.util.List;
import org.dosetrim.internal.crossfit.Panel;

/** A category that learners cannot adjust for, and that cannot be a fixed effect either. */
@Code(name = "unit_category", topic = Unadjusted.TOPIC)
record UnitCategory(Panel panel) implements CheckRule {
  @Override
  public void check(Notices out) {
    panel.stuck.forEach(
        (column, obstacle) ->
            out.warn(
                "The units in {columns:quoted} are not adjusted for: they lie within the clusters, or are too many and too small to be learnt. %s",
                List.of(column), Unadjusted.noCure(obstacle)));
  }
}
