package org.dosetrim.internal.checks;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.dosetrim.Status;
import org.dosetrim.internal.inference.Row;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.notice.Wording;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/** Takes what one rule has to say. {@link Wording} tells how values fill a template. */
public final class Notices {
  /** Trouble in a smaller share of the rows is only noted, since their statuses show it. */
  private static final double MANY_ROWS = 0.2;

  final List<Notice> found = new ArrayList<>();
  String topic;

  /** Those that were last flagged, which {where} names. */
  List<Row> rows = List.of();

  private final Code code;
  private final Evidence estimate;
  private Status status;

  /** The estimate is null for a rule that flags no rows. */
  Notices(CheckRule rule, Evidence estimate) {
    code = rule.getClass().getAnnotation(Code.class);
    topic = code.topic();
    this.estimate = estimate;
  }

  /** Gives the rule's status to the rows that are still ok and fail a test, and says if any did. */
  boolean flag(Predicate<Row> fails) {
    return flag(code.status(), fails);
  }

  boolean flag(Status given, Predicate<Row> fails) {
    status = given;
    rows =
        estimate.inference.rows().stream()
            .filter(row -> row.key().in(estimate.statuses) == Status.OK && fails.test(row))
            .toList();
    rows.forEach(row -> estimate.statuses.set(row.key().index(), given));
    return !rows.isEmpty();
  }

  /** The same for every row, which a notice then has no need to list. */
  void flagAll() {
    flag(row -> true);
    rows = List.of();
  }

  void warn(String template, Object... values) {
    boolean few =
        !rows.isEmpty()
            && status != Status.OK
            && rows.size() <= MANY_ROWS * estimate.statuses.size();
    add(few ? Notice.Level.NOTE : Notice.Level.WARNING, template, values);
  }

  void warnIf(boolean holds, String template, Object... values) {
    if (holds) {
      warn(template, values);
    }
  }

  void noteIf(boolean holds, String template, Object... values) {
    if (holds) {
      add(Notice.Level.NOTE, template, values);
    }
  }

  void add(Notice.Level level, String template, Object... values) {
    String place = rows.isEmpty() || estimate.estimand.target().byDose() ? "doses" : "trends";
    Map<String, Object> figures =
        rows.isEmpty()
            ? Value.map()
            : Value.map(place, estimate.describe(rows), "status", Text.name(status));
    String where =
        template.replace(
            "{where}",
            (place.equals("doses") ? "{doses:doses}" : "{trends}") + " (status {status})");
    found.add(new Notice(code.name(), topic, level, Wording.bind(where, figures, values), figures));
  }
}
