package org.dosetrim.internal.checks;

import org.dosetrim.internal.crossfit.Variable;
import org.dosetrim.internal.notice.Notice;

/** Which label of an outcome counts as 1. Version 0.1.0 reads that from this very sentence. */
@Code(name = "event_label", topic = "the inputs")
record EventLabel(Variable outcome) implements CheckRule {

  @Override
  public void check(Notices out) {
    if (outcome.kind() != Variable.Kind.NUMBER) {
      out.add(
          Notice.Level.NOTE,
          "Column {column:quoted} has two labels: {event:quoted} counts as 1 and {other:quoted} as 0.",
          outcome.name(),
          outcome.labels().get(1),
          outcome.labels().get(0));
    }
  }
}
