package org.dosetrim.internal.checks;

import java.util.List;
import java.util.Optional;
import org.dosetrim.internal.crossfit.Variable;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.text.Text;

/** Which label of an outcome counts as 1. Version 0.1.0 reads that from this very sentence. */
@Code(name = "event_label", topic = "the inputs")
public record EventLabel(Variable outcome) implements CheckRule {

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

  /** That label, in quotes, from the notices of a fit. */
  public static Optional<String> in(List<Notice> notices) {
    return notices.stream()
        .filter(notice -> notice.code().equals("event_label"))
        .map(notice -> Text.quoted(notice.figure("event").text()))
        .findFirst();
  }
}
