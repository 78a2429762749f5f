package org.dosetrim.internal.analysis;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dosetrim.internal.censoring.Ending;
import org.dosetrim.internal.censoring.FollowUpNotes;
import org.dosetrim.internal.diagnostics.RareColumns;
import org.dosetrim.internal.finding.Results;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.text.SmallCells;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/** The checks as a report words them, without any figure that describes a few subjects. */
final class SharedChecks {

  /** The checks that quote single subjects' values or labels, with the figures that do. */
  private static final Map<String, Set<String>> QUOTING =
      Map.of(
          "wild_dose", Set.of("dose", "deviations"),
          "wild_outcome", Set.of("value", "low", "high"),
          "missing_codes", Set.of("codes"),
          "rare_categories", Set.of("categories", "levels"),
          "dirty_labels", Set.of("labels"),
          "numeral_labels", Set.of("labels"),
          "event_coding", Set.of("events"),
          "unknown_groups", Set.of("groups"));

  /** The figures that count subjects. */
  private static final List<String> COUNTS =
      Text.names("rows subjects events followed censored missing seldom");

  /** Those that list rows of the results. */
  private static final List<String> ROWS = Text.names("doses trends effect curve slope trend");

  private final List<String> hiddenRows = new ArrayList<>();
  private final List<String> rareColumns;
  private final boolean censoredHeldBack;

  SharedChecks(Results results, PreparedData data) {
    for (StoredResult result : results.all()) {
      result.rows().stream()
          .filter(row -> result.namesSubjects(row) && !result.mayShow(row))
          .forEach(row -> hiddenRows.add(results.study().describe(row)));
    }
    FollowUpNotes followUp = results.study().followUp();
    censoredHeldBack = followUp != null && followUp.holdsBack(Ending.CENSORED);
    rareColumns = data.labels.of(RareColumns.of(data).names());
  }

  String text(Notice check) {
    Map<String, Object> figures = new LinkedHashMap<>();
    for (String name : check.figures().keySet()) {
      boolean quotes =
          QUOTING.getOrDefault(check.code(), Set.of()).contains(name)
              || (censoredHeldBack && name.equals("censored"));
      List<Object> items =
          check.figure(name).items().stream()
              .map(item -> quotes ? SmallCells.HELD_BACK : shown(name, item))
              .distinct()
              .toList();
      figures.put(name, items);
    }
    return new Notice(check.code(), check.topic(), check.level(), check.template(), figures).text();
  }

  /** Earlier versions stored only a check's sentences, from which no one figure can be taken. */
  static String ofStored(Notice check) {
    return QUOTING.containsKey(check.code()) || check.code().equals("stored_text")
        ? SmallCells.HELD_BACK
        : check.text();
  }

  private Object shown(String name, Value item) {
    if (item.raw() instanceof Number count) {
      boolean small = COUNTS.contains(name) && SmallCells.isSmall(count.longValue());
      return small ? SmallCells.inWords(count.longValue()) : count;
    }
    String text = item.text();
    boolean rare =
        ROWS.contains(name)
            ? hiddenRows.contains(text)
            : name.equals("columns")
                && rareColumns.stream()
                    .anyMatch(column -> column.matches(".*(=|: ).*") && text.contains(column));
    return rare ? SmallCells.HELD_BACK : SmallCells.withoutSmallCount(text);
  }
}
