package org.dosetrim.internal.checks;

import org.dosetrim.internal.audit.DataSummary;

/** Many doses lie where the nuisances say nothing. */
@Code(name = "off_grid", topic = "settings")
record OffGrid(DataSummary summary) implements CheckRule {
  private static final double MANY = 0.05;

  @Override
  public void check(Notices out) {
    out.warnIf(
        summary.outsideGrid() > MANY * summary.rows(),
        "`treatment` lies outside the range of `grid` in {rows:row}, whose outcomes are not used. Widen `grid` to use them.",
        summary.outsideGrid());
  }
}
