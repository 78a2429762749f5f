package org.dosetrim.internal.page;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Status;
import org.dosetrim.internal.analysis.Digest;
import org.dosetrim.internal.finding.Figures;
import org.dosetrim.internal.finding.KeyDoses;
import org.dosetrim.internal.finding.Results;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.TextTable;

/** The tables of an analysis, written out for a reader. */
final class Tables {
  private final Digest digest;
  private final Results results;
  private final Study study;
  private final boolean shared;

  /** A column, and what it shows for the row at each place. */
  private record Column(String heading, IntFunction<String> cell) {}

  /** Those that are shared leave out the rows that rest on a few subjects. */
  Tables(Digest digest, boolean shared) {
    this.shared = shared;
    this.digest = digest;
    results = digest.results();
    study = results.study();
  }

  /** The places of the rows at the doses that short tables show. */
  List<Integer> keyRows() {
    return KeyDoses.rowsOf(results);
  }

  /** The same, with those at the reference. */
  List<Integer> keyRowsAndReference() {
    List<Integer> key = keyRows();
    double reference = Setting.REFERENCE.in(results.effect().settings());
    double[] doses = results.effect().table().numbers("dose");
    return allRows(results.effect()).stream()
        .filter(row -> key.contains(row) || doses[row] == reference)
        .toList();
  }

  static List<Integer> allRows(StoredResult result) {
    return IntStream.range(0, result.table().size()).boxed().toList();
  }

  /** The trend's where only that can be trusted, and otherwise the effect's at a few doses. */
  TextTable lead() {
    StoredResult effect = results.effect();
    return trendLeads()
        ? trend()
        : table(effect, keyRows(), estimates(effect), List.of(pValue(effect), retained(effect)));
  }

  boolean trendLeads() {
    return !results.comparesAny() && results.hasTrustedTrend();
  }

  String leadCaption() {
    return caption(trendLeads() ? results.trend() : results.effect());
  }

  /** Such as "Change in risk from age = 40, in percentage points". */
  String caption(StoredResult result) {
    boolean plain = result.estimates().scale() != Estimates.Scale.RATIO;
    String unit = result.about().quantity().tested() ? ", in percentage points" : ", per cent";
    String label = result.about().quantity().label();
    boolean mean =
        result.about().quantity().target() == Target.CURVE
            && !results.risk()
            && study.followUp() == null;
    return (mean ? "Mean " + label : Text.capitalised(label))
        + (results.risk() && plain ? unit : "");
  }

  TextTable trend() {
    StoredResult trend = results.trend();
    return table(trend, allRows(trend), estimates(trend), List.of(pValue(trend)));
  }

  TextTable effect() {
    StoredResult effect = results.effect();
    Figures figures = results.figures(effect);
    List<DoseEstimate> rows = effect.rows();
    return table(
        effect,
        allRows(effect),
        estimates(effect),
        List.of(
            pValue(effect),
            band(effect),
            new Column("At the dose", row -> figures.mean(rows.get(row).meanAtDose())),
            new Column("At the reference", row -> figures.mean(rows.get(row).meanAtReference())),
            retained(effect)));
  }

  TextTable slope() {
    StoredResult slope = results.slope();
    return table(
        slope,
        allRows(slope),
        estimates(slope),
        List.of(pValue(slope), band(slope), retained(slope)));
  }

  /** Beside the unadjusted one, where that was kept. */
  TextTable curve(List<Integer> rows) {
    StoredResult curve = results.curve();
    Figures figures = results.figures(curve);
    List<Column> columns = new ArrayList<>();
    if (digest.studied() != null) {
      Columns unadjusted = digest.studied().unadjusted();
      columns.add(estimate("Unadjusted", figures, unadjusted));
      columns.add(range(figures.interval(), figures, unadjusted, "conf"));
    }
    columns.add(estimate("Adjusted", figures, curve.table()));
    columns.add(range(figures.interval(), figures, curve.table(), "conf"));
    return table(curve, rows, columns, List.of(retained(curve)));
  }

  TextTable bounds(StoredResult result, Columns bounds, List<Integer> rows) {
    Figures figures = results.figures(result);
    return table(
        result,
        rows,
        List.of(
            estimate(figures.heading(), figures, bounds),
            range("Bounds", figures, bounds, "bound"),
            range("Their " + figures.level() + " limits", figures, bounds, "conf")),
        List.of(
            share("To erase", bounds.numbers("robustness_value")),
            share("To leave in doubt", bounds.numbers("robustness_value_interval"))));
  }

  /** The group and the dose come first. The status comes last, unless every row is ok. */
  private TextTable table(
      StoredResult result, List<Integer> wanted, List<Column> first, List<Column> more) {
    List<DoseEstimate> rows = result.rows();
    List<Integer> places =
        wanted.stream().filter(row -> !shared || result.mayShow(rows.get(row))).toList();
    List<Column> columns = new ArrayList<>();
    if (result.table().has("group")) {
      List<String> by = Setting.BY.in(result.settings());
      columns.add(
          new Column(
              by.size() == 1 ? study.columnLabels().of(by.get(0)) : "Group",
              row -> rows.get(row).group().orElseThrow()));
    }
    if (result.table().has("dose")) {
      columns.add(new Column(study.treatment(), row -> study.labels().cell(rows.get(row).dose())));
    }
    if (columns.isEmpty()) {
      columns.add(new Column("For", row -> study.step()));
    }
    int names = columns.size();
    columns.addAll(first);
    columns.addAll(more);
    if (places.stream().anyMatch(row -> rows.get(row).status() != Status.OK)) {
      columns.add(new Column(Html.STATUS, row -> Text.name(rows.get(row).status())));
    }
    return new TextTable(
        names,
        columns.stream().map(Column::heading).toList(),
        places.stream()
            .map(row -> columns.stream().map(column -> column.cell.apply(row)).toList())
            .toList());
  }

  private List<Column> estimates(StoredResult result) {
    Figures figures = results.figures(result);
    List<DoseEstimate> rows = result.rows();
    Double reference = Setting.REFERENCE.in(result.settings());
    Column interval = range(figures.interval(), figures, result.table(), "conf");
    return List.of(
        estimate(figures.heading(), figures, result.table()),
        new Column(
            interval.heading,
            row ->
                Objects.equals(reference, rows.get(row).dose())
                    ? "reference"
                    : interval.cell.apply(row)));
  }

  private static Column estimate(String heading, Figures figures, Columns table) {
    double[] values = table.numbers("estimate");
    return new Column(heading, row -> figures.of(values[row]));
  }

  private Column band(StoredResult result) {
    Figures figures = results.figures(result);
    return range(figures.level() + " band", figures, result.table(), "band");
  }

  /** It is empty for the reference, which has no error. */
  private static Column range(String heading, Figures figures, Columns table, String prefix) {
    double[] low = table.numbers(prefix + "_low");
    double[] high = table.numbers(prefix + "_high");
    return new Column(
        heading, row -> low[row] == high[row] ? "" : figures.range(low[row], high[row]));
  }

  private static Column pValue(StoredResult result) {
    double[] values = result.table().numbers("p_value");
    return new Column(
        "p",
        row ->
            Double.isNaN(values[row]) ? "" : Text.pValue(values[row]).replaceFirst("p (= )?", ""));
  }

  private static Column retained(StoredResult result) {
    List<DoseEstimate> rows = result.rows();
    return new Column("Retained", row -> Figures.retained(rows.get(row)));
  }

  private static Column share(String heading, double[] shares) {
    return new Column(heading, row -> Double.isNaN(shares[row]) ? "" : Text.percent(shares[row]));
  }
}
