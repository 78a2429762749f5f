package org.dosetrim.internal.checks;

import org.dosetrim.internal.audit.DataSummary;

/** Some rows count for nothing. */
@Code(name = "zero_weights", topic = "the inputs")
record ZeroWeights(DataSummary summary) implements CheckRule {

  @Override
  public void check(Notices out) {
    long rows = summary.rows() - summary.weighted();
    out.noteIf(
        rows > 0, "`weights` is zero in {rows:row}, which will not affect the estimates.", rows);
  }
}
