package org.dosetrim.internal.analysis;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dosetrim.Estimator;
import org.dosetrim.internal.checks.Review;
import org.dosetrim.internal.confounding.Bounds;
import org.dosetrim.internal.confounding.Strength;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.doses.Labels;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.report.DiagnosticWords;
import org.dosetrim.internal.result.Estimation;
import org.dosetrim.internal.result.Quantity;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.table.RowKey;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/**
 * All that an analysis says. It needs no nuisances to be printed or made into a report.
 *
 * @param slope null where there is none, as are the trend, the bounds and the shift
 * @param shift how the retained differ from everyone
 * @param fit how the nuisances were made, by name
 */
public record Digest(
    StoredResult effect,
    StoredResult curve,
    StoredResult slope,
    StoredResult trend,
    List<String> finding,
    List<Notice> checks,
    Columns bounds,
    String shift,
    String methods,
    List<String> references,
    Map<String, String> fit) {
  private static final int BRIEF_ROWS = 7;

  /** Up to this many rows, the user has most likely chosen each, so none is left out. */
  private static final int WHOLE_TABLE = 12;

  private static final List<String> BRIEF =
      List.of("group", "dose", "estimate", "conf_low", "conf_high", "retained", "status");

  /** The effect that is examined is that of the first data set. */
  public static Digest of(
      StoredResult effect,
      StoredResult curve,
      StoredResult slope,
      StoredResult trend,
      Estimation examined,
      int dataSets) {
    PreparedData data = examined.data();
    List<Notice> checks =
        Review.of(
            Stream.of(effect, curve, slope, trend).filter(Objects::nonNull).toList(), examined);
    Columns bounds =
        Setting.ESTIMATOR.in(effect.settings()) == Estimator.PLUGIN
            ? null
            : Bounds.of(examined, Strength.DEFAULT);
    Methods methods = new Methods(data, effect.settings(), dataSets, bounds != null);
    Map<String, String> fit = new LinkedHashMap<>();
    fit.put("treatment_type", Text.name(data.layout.space().type()));
    if (data.layout.shape() != null) {
      fit.put("dose_scale", Text.name(data.layout.space().scale()));
      fit.put("density_shape", Text.name(data.layout.shape()));
    }
    if (data.layout.space().type() != DoseSpace.Type.DISCRETE) {
      fit.put("smoother", Text.name(Setting.SMOOTHER.in(effect.settings())));
    }
    // The robustness value of one data set is not that of the pooled effect.
    List<String> finding =
        new FindingText(effect, slope, trend, data)
            .paragraphs(dataSets > 1 ? null : bounds, checks);
    return new Digest(
        effect,
        curve,
        slope,
        trend,
        finding,
        checks,
        bounds,
        DiagnosticWords.largestShift(examined).orElse(null),
        methods.paragraph(),
        methods.references,
        fit);
  }

  public String title() {
    Study study = effect.about().study();
    return Text.fill("The effect of %s on %s", study.treatmentName(), study.outcome());
  }

  boolean pooled() {
    return effect.about().quantity().origin() == Quantity.Origin.POOLED;
  }

  /** Such as "1000 subjects, treatment_type continuous, dose_scale log". */
  public String subtitle() {
    return Stream.concat(
            Stream.of(Text.count(effect.about().study().subjects(), "subject")),
            fit.entrySet().stream().map(each -> each.getKey() + " " + each.getValue()))
        .collect(Collectors.joining(", "));
  }

  public Columns checkTable(boolean withCodes) {
    Columns table = new Columns(Labels.NONE);
    for (Notice check : checks) {
      table.append(
          "check", check.topic(),
          "status", Text.name(check.level()),
          "message", Text.capitalised(check.text()));
      if (withCodes) {
        table.append("code", check.level() == Notice.Level.OK ? "" : check.code());
      }
    }
    return table;
  }

  /** A few evenly spaced rows of the effect in each group. */
  Columns briefTable() {
    int doses = effect.doses();
    int groups = effect.table().size() / doses;
    int wanted =
        doses * groups <= WHOLE_TABLE ? doses : Math.min(doses, groups > 1 ? 3 : BRIEF_ROWS);
    Columns table = new Columns(effect.table().labels());
    for (RowKey brief : RowKey.all(groups, wanted)) {
      int place = wanted == 1 ? 0 : (int) Math.round(brief.dose() * (doses - 1.0) / (wanted - 1));
      Map<String, Object> row = effect.table().row(brief.group() * doses + place);
      BRIEF.stream().filter(row::containsKey).forEach(name -> table.append(name, row.get(name)));
    }
    return table;
  }

  /** The checks that warn, in full, since a console cuts a data frame's text short. */
  List<String> cautions() {
    return checks.stream()
        .filter(Notice::warns)
        .map(check -> Text.fill("Warning on %s: %s", check.topic(), message(check)))
        .toList();
  }

  private static String message(Notice check) {
    return Text.capitalised(check.text())
        + (check.level() == Notice.Level.OK ? "" : " [" + check.code() + "]");
  }

  public String brief() {
    String table = Text.capitalised(effect.about().quantity().label()) + ":\n" + briefTable();
    return String.join(
            "\n\n",
            title() + "\n" + subtitle(),
            Text.wrapped(finding),
            table,
            Text.wrapped(cautions()))
        .stripTrailing();
  }

  public String summary() {
    List<String> parts =
        new ArrayList<>(List.of(title() + "\n" + subtitle(), Text.wrapped(finding)));
    Stream.of(effect, curve, slope, trend)
        .filter(Objects::nonNull)
        .forEach(result -> parts.add(result.print()));
    parts.add(Text.wrapped(effect.about().summary()));
    if (shift != null) {
      parts.add(Text.wrapped(List.of("How the retained differ: " + shift)));
    }
    for (Notice check : checks) {
      String name = Text.fill("Check on %s (%s): ", check.topic(), Text.name(check.level()));
      parts.add(Text.wrapped(List.of(name + message(check))));
    }
    return String.join("\n\n", parts);
  }

  /** All but the results, which the wrappers keep themselves. */
  public Map<String, Object> encode() {
    return Value.map(
        "finding", finding,
        "checks", checkTable(true).encode(),
        "bounds", bounds == null ? null : bounds.encode(),
        "shift", shift,
        "methods", methods,
        "references", references,
        "fit", fit);
  }

  public static Digest decode(Value stored, Value results) {
    StoredResult effect = StoredResult.decode(results.get("effect"));
    Columns rows = Columns.decode(stored.get("checks"), Labels.NONE);
    List<Notice> checks = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      Value row = new Value("check", rows.row(i));
      String code = row.get("code").orElse("stored_text", Value::text);
      Notice.Level level = row.get("status").constant(Notice.Level.class);
      checks.add(Notice.ofText(code, row.get("check").text(), level, row.get("message").text()));
    }
    Map<String, String> fit = new LinkedHashMap<>();
    stored.get("fit").members().forEach(each -> fit.put(each.name(), each.text()));
    return new Digest(
        effect,
        StoredResult.decode(results.get("curve")),
        results.get("slope").orElse(null, StoredResult::decode),
        results.get("trend").orElse(null, StoredResult::decode),
        stored.get("finding").texts(),
        checks,
        stored.get("bounds").orElse(null, table -> Columns.decode(table, effect.table().labels())),
        stored.get("shift").orElse(null, Value::text),
        stored.get("methods").text(),
        stored.get("references").texts(),
        fit);
  }
}
