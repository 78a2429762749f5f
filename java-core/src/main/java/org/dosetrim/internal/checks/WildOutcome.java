package org.dosetrim.internal.checks;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.dosetrim.internal.crossfit.Variable;

/** One outcome lies so far from all the others that it may be an error of entry. */
@Code(name = "wild_outcome", topic = "the inputs")
record WildOutcome(Variable outcome) implements CheckRule {
  /** How far beyond the others it lies, in their own range. */
  static final double GAP = 3;

  @Override
  public void check(Notices out) {
    DoubleSummaryStatistics all =
        Arrays.stream(outcome.values()).filter(Double::isFinite).summaryStatistics();
    for (double end : new double[] {all.getMin(), all.getMax()}) {
      DoubleSummaryStatistics others =
          Arrays.stream(outcome.values())
              .filter(value -> Double.isFinite(value) && value != end)
              .summaryStatistics();
      double range = others.getMax() - others.getMin();
      out.warnIf(
          others.getCount() == all.getCount() - 1
              && range > 0
              && Math.max(end - others.getMax(), others.getMin() - end) > GAP * range,
          "Column {column:quoted} has one wild value, {value}, where all the others lie from {low} to {high}. It can sway every estimate. If it is an error or a code, correct it or make it missing.",
          outcome.name(),
          end,
          others.getMin(),
          others.getMax());
    }
  }
}
