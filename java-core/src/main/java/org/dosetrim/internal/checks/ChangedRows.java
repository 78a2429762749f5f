package org.dosetrim.internal.checks;

import org.dosetrim.internal.sums.MomentSums;

/** The mean weight in the main pass is 1 unless Spark gave other rows than before. */
@Code(name = "changed_rows", topic = "the inputs")
record ChangedRows(Evidence of) implements CheckRule {

  @Override
  public void check(Notices out) {
    double total =
        of.inference.fit().scored().groups().stream().mapToDouble(MomentSums::totalWeight).sum();
    out.warnIf(
        Math.abs(total / of.data.model.rows() - 1) > 1e-9,
        "The rows changed from one reading to the next, so `retained` and the standard errors are wrong. Persist the DataFrame, or write it out first.");
  }
}
