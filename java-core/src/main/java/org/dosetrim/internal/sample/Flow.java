package org.dosetrim.internal.sample;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dosetrim.internal.censoring.Ending;
import org.dosetrim.internal.censoring.FollowUpNotes;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.passes.FitNotes;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.PanelNotes;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.text.SmallCells;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.TextTable;

/** How the rows that were given came down to those that were analysed. */
public final class Flow {
  private final PreparedData data;

  /** How many rows were left out, by the reason. */
  private final Map<String, Long> leftOut = new LinkedHashMap<>();

  public Flow(PreparedData data) {
    this.data = data;
    FitNotes notes = data.layout.notes();
    if (notes.record() != null && notes.record().subset() != null) {
      long outside = notes.record().outsideSubset();
      // The rule may name those whom it leaves out.
      String rule = SmallCells.isSmall(outside) ? "" : " " + notes.record().subset();
      leftOut.put("outside the subset" + rule, outside);
    }
    for (Notice notice : notes.notices()) {
      if (notice.code().equals("dropped_rows") && notice.figure("rows").given()) {
        List<String> columns =
            notice.labelled(data.labels).figure("columns").texts().stream()
                .map(SmallCells::withoutSmallCount)
                .toList();
        leftOut.put(
            "with missing values in " + Text.list(columns, 20), notice.figure("rows").whole());
      }
    }
    leftOut.put("alone in a level of a fixed effect", (long) notes.panel().singletons().length);
    leftOut.put("with a weight of zero", data.summary.rows() - data.summary.weighted());
    leftOut.values().removeIf(rows -> rows == 0);
  }

  /** A panel has several rows for each of its units. */
  public static String noun(Layout layout) {
    return layout.notes().panel().any() ? "observation" : "subject";
  }

  private long given() {
    return data.summary.weighted() + leftOut.values().stream().mapToLong(rows -> rows).sum();
  }

  /** Whether the total would reveal a small count. */
  private boolean leavesOutFew() {
    return leftOut.values().stream().anyMatch(SmallCells::isSmall);
  }

  /** Only a cross-fit that kept a record is known to have told of every row that it dropped. */
  private boolean known() {
    return data.layout.notes().record() != null;
  }

  TextTable table() {
    TextTable table = TextTable.of(1, "", "Number");
    if (known()) {
      table.add("Rows in the data", leavesOutFew() ? SmallCells.MARK : Text.grouped(given()));
    }
    leftOut.forEach((reason, rows) -> table.add("Left out: " + reason, SmallCells.inWords(rows)));
    table.add("Analysed", Text.grouped(data.summary.weighted()));
    if (data.summary.missingOutcomes() > 0) {
      table.add(
          "Of those, with the outcome missing", SmallCells.inWords(data.summary.missingOutcomes()));
    }
    Optional.ofNullable(Study.of(data).followUp()).ifPresent(notes -> addFollowUp(table, notes));
    PanelNotes panel = data.layout.notes().panel();
    if (panel.any()) {
      table.add("The dose's variation that lies within the fixed effects", panel.share());
    }
    return table;
  }

  private static void addFollowUp(TextTable table, FollowUpNotes notes) {
    for (Ending ending : Ending.values()) {
      String label =
          switch (ending) {
            case EVENT -> "With " + notes.event() + " by ";
            case COMPETING -> "With a competing event by ";
            case CENSORED -> "Censored before ";
            case FOLLOWED -> "Still followed at ";
          };
      if (ending != Ending.COMPETING || notes.count(ending) > 0) {
        table.add(
            label + notes.horizonInWords(),
            notes.holdsBack(ending) ? SmallCells.MARK : Text.grouped(notes.count(ending)));
      }
    }
    table.add(
        Text.fill("Overall %s (%s, unadjusted)", notes.name(), notes.estimator()),
        notes.overallInWords());
  }

  /** For a paper. It is empty where nothing is known. */
  public Optional<String> sentence() {
    if (leftOut.isEmpty()) {
      return Text.when(known(), "No row was left out.");
    }
    List<String> reasons =
        leftOut.keySet().stream()
            .map(reason -> SmallCells.inWords(leftOut.get(reason)) + " " + reason)
            .toList();
    String start = leavesOutFew() ? "We" : "Of " + Text.grouped(given()) + " rows, we";
    return Optional.of(start + " dropped " + String.join("; and ", reasons) + ".");
  }
}
