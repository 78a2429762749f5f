package org.dosetrim.internal.page;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Status;
import org.dosetrim.internal.analysis.Digest;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.finding.Figures;
import org.dosetrim.internal.finding.Results;
import org.dosetrim.internal.inference.GlobalTests;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.SmallCells;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.TextTable;

/** The end of a report: every row of every result, and what it takes to repeat them. */
record Appendix(Digest digest, Html html, Exhibits exhibits, Tables tables) {
  private static final Map<Status, String> STATUSES =
      Map.of(
          Status.SPARSE, "too few subjects, clusters or events inform the row",
          Status.HEAPED, "the kernel lies near many tied doses",
          Status.MISFIT, "the smoother misses the curve there",
          Status.IMPLAUSIBLE, "a share or a risk is impossible",
          Status.UNADJUSTED, "the covariates are not fully adjusted for there",
          Status.MISCODED, "the dose or the outcome may hold a code for no answer",
          Status.NO_SUPPORT, "nobody received a dose near enough",
          Status.NO_THRESHOLD, "no threshold trims the share that was asked for",
          Status.NO_RATIO, "a mean is too near zero for a ratio");

  /** What the statuses of some rows mean, and whether any is left out, after a space. */
  static String statuses(StoredResult result, List<Integer> places) {
    List<DoseEstimate> wanted = places.stream().map(result.rows()::get).toList();
    Stream<DoseEstimate> rows = wanted.stream().filter(result::mayShow);
    String leftOut =
        wanted.stream().allMatch(result::mayShow)
            ? ""
            : " Rows that rest on fewer than " + SmallCells.FEWEST + " subjects are left out.";
    List<String> meanings =
        rows.map(DoseEstimate::status)
            .filter(STATUSES::containsKey)
            .distinct()
            .map(status -> Text.name(status) + " means that " + STATUSES.get(status))
            .toList();
    return leftOut
        + (meanings.isEmpty()
            ? ""
            : " Distrust a shaded row: " + String.join("; ", meanings) + ".");
  }

  static String statuses(StoredResult result) {
    return statuses(result, Tables.allRows(result));
  }

  void fullTables() {
    Results results = digest.results();
    html.element("h2", "Full tables");
    if (tables.trendLeads()) {
      exhibits.figure(
          "effect",
          alt(results.effect()),
          tables.caption(results.effect()) + ". No comparison can be trusted.");
    }
    table(
        results.effect(),
        tables.effect(),
        " The two means are among those retained at both doses."
            + Text.fill(
                " Of %s, %s can be trusted, if the assumptions hold.",
                Text.count(results.compared().size(), "comparison"),
                results.compared().stream().filter(results::trusted).count()));
    if (results.trend() != null && !tables.trendLeads()) {
      table(
          results.trend(),
          tables.trend(),
          " It is an average of slopes, and can be near zero for a curve that rises and falls.");
    }
    table(results.curve(), tables.curve(Tables.allRows(results.curve())), "");
    if (results.slope() != null) {
      exhibits.figure(
          "slope",
          alt(results.slope()),
          tables.caption(results.slope())
              + ", among those who could plausibly have received each dose. It is estimated apart from the effect, and is noisier.");
      table(results.slope(), tables.slope(), "");
    }
    if (digest.bounds() != null && tables.keyRows().size() < digest.bounds().size()) {
      exhibits.table(
          tables.bounds(results.effect(), digest.bounds(), Tables.allRows(results.effect())),
          "The bounds under a hidden confounder, at every dose." + statuses(results.effect()));
    }
  }

  private void table(StoredResult result, TextTable table, String more) {
    exhibits.table(table, tables.caption(result) + "." + more + tests(result) + statuses(result));
  }

  /** The p-values that belong to no row, as sentences after a space. */
  String tests(StoredResult result) {
    GlobalTests tests = result.about().tests();
    Results results = digest.results();
    Target target = result.about().quantity().target();
    double joint = target == Target.EFFECT ? results.joint() : Double.NaN;
    boolean compared = target == Target.EFFECT || target == Target.TREND;
    double between = compared ? Results.betweenGroups(result) : Double.NaN;
    return Stream.of(
            Text.when(
                !Double.isNaN(tests.global())
                    && (result.table().has("dose") || result.table().size() > 1),
                " Overall %s.",
                Text.pValue(tests.global())),
            Text.when(
                !Double.isNaN(tests.nonlinearPValue()),
                " Nonlinear %s.",
                Text.pValue(tests.nonlinearPValue())),
            Text.when(!Double.isNaN(joint), " Joint %s.", Text.pValue(joint)),
            Text.when(!Double.isNaN(between), " Between the groups %s.", Text.pValue(between)))
        .flatMap(Optional::stream)
        .collect(Collectors.joining());
  }

  /** A result's picture in words, for those who cannot see it. */
  String alt(StoredResult result) {
    Study study = digest.results().study();
    Figures figures = digest.results().figures(result);
    List<String> ends =
        result.rows().stream()
            .filter(row -> row.status() == Status.OK)
            .sorted(Comparator.comparingDouble(DoseEstimate::estimate))
            .map(row -> figures.of(row.estimate()) + " at " + study.describe(row))
            .toList();
    return Text.fill(
        "A plot of %s against %s. %s",
        result.about().quantity().label(),
        study.treatment(),
        ends.isEmpty()
            ? "No dose is ok."
            : Text.fill("It runs from %s to %s.", ends.get(0), ends.get(ends.size() - 1)));
  }

  void settings(Map<String, String> provenance) {
    Study study = digest.results().study();
    Map<String, String> entries = new LinkedHashMap<>(provenance);
    entries.put(
        "labels",
        study.columnLabels().byColumn().entrySet().stream()
            .map(label -> label.getKey() + ": " + label.getValue())
            .collect(Collectors.joining("; ")));
    entries.putAll(digest.fit());
    StoredResult effect = digest.results().effect();
    Setting.encodeForFile(effect.settings(), study.labels())
        .forEach((name, value) -> entries.put(name, exact(value)));
    if (study.treatmentType() == DoseSpace.Type.DISCRETE) {
      entries.computeIfPresent(
          "reference",
          (key, label) ->
              digest.results().rareLabels().contains(label) ? SmallCells.HELD_BACK : label);
      Stream<DoseEstimate> shown = effect.shownRows().stream();
      entries.put(
          "at", exact(shown.map(row -> study.labels().encode(row.dose())).distinct().toList()));
    }
    entries.values().removeIf(String::isEmpty);
    html.element("h2", "Settings and versions").definitions(entries);
  }

  /** With every digit, so that it can be typed again. */
  private static String exact(Object value) {
    if (value instanceof List<?> items) {
      return items.stream().map(Appendix::exact).collect(Collectors.joining(", "));
    }
    if (value instanceof Double number) {
      return number.isNaN() ? "" : Text.exact(number);
    }
    return value instanceof Enum<?> constant ? Text.name(constant) : Objects.toString(value, "");
  }
}
