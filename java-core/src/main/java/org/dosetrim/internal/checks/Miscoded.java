package org.dosetrim.internal.checks;

import java.util.List;
import org.dosetrim.Status;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.passes.FitNotes;

/** The dose or the outcome holds a likely code for no answer, which spoils every row. */
@Code(name = "miscoded", topic = "the inputs", status = Status.MISCODED)
record Miscoded(FitNotes notes) implements CheckRule {
  @Override
  public void check(Notices out) {
    List<String> columns =
        notes.notices().stream()
            .filter(
                notice -> notice.code().equals(MissingCodes.CODE) && notes.adjustedFor() != null)
            .filter(Notice::warns)
            .flatMap(notice -> notice.figure("column").texts().stream())
            .filter(column -> !notes.adjustedFor().contains(column))
            .filter(column -> !notes.panel().columns().contains(column))
            .toList();
    if (!columns.isEmpty()) {
      out.flagAll();
      out.warn(
          "No row is ok, since {columns:quoted} may hold a code for a missing answer. The fit's own warning says what to do.",
          columns);
    }
  }
}
