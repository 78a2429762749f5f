package org.dosetrim.internal.checks;

import java.util.Arrays;
import java.util.List;
import org.dosetrim.internal.crossfit.Variable;
import org.dosetrim.internal.notice.Notice;

/** Which label of an outcome counts as 1. Version 0.1.0 reads that from this very sentence. */
@Code(name = "event_label", topic = "the inputs")
record EventLabel(Variable outcome) implements CheckRule {

  @Override
  public void check(Notices out) {
    boolean labelled =
        outcome.valueLabels().keySet().containsAll(List.of(0.0, 1.0))
            && Arrays.equals(outcome.distinct(), new double[] {0, 1});
    if (outcome.kind() != Variable.Kind.NUMBER || labelled) {
      out.add(
          Notice.Level.NOTE,
          "Column {column:quoted} has two labels: {event:quoted} counts as 1 and {other:quoted} as 0.",
          outcome.name(),
          outcome.label(1),
          outcome.label(0));
    }
  }
}
