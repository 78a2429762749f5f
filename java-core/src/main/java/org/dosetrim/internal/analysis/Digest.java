package org.dosetrim.internal.analysis;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dosetrim.Settings;
import org.dosetrim.internal.checks.Review;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.doses.Labels;
import org.dosetrim.internal.finding.Finding;
import org.dosetrim.internal.finding.Results;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.passes.FitRecord;
import org.dosetrim.internal.report.DiagnosticWords;
import org.dosetrim.internal.result.Estimation;
import org.dosetrim.internal.result.Quantity;
import org.dosetrim.internal.sample.Studied;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.text.SmallCells;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/**
 * All that an analysis says. It needs no nuisances to be printed or made into a report.
 *
 * @param shared the checks' sentences for a report. It is null in one that version 0.2.0 or 0.1.0
 *     stored, whose tables of the sample hold nothing back either
 * @param bounds null where there are none, as are the trend's, and the shift
 * @param shift how the retained differ from everyone
 * @param studied null in one that version 0.1.0 stored, as is what was asked
 * @param methods paragraphs, with a line break between them
 * @param fit how the nuisances were made, by name
 * @param asked the names of the settings that the user gave
 */
public record Digest(
    Results results,
    List<String> finding,
    List<Notice> checks,
    List<String> shared,
    Columns bounds,
    Columns trendBounds,
    String shift,
    Studied studied,
    String methods,
    List<String> references,
    Map<String, String> fit,
    List<String> asked) {

  /** The effect that is examined is that of the first data set. */
  public static Digest of(
      Results results, Estimation examined, List<Sensitivity> dataSets, Settings given) {
    PreparedData data = examined.data();
    Settings settings = results.effect().settings();
    List<Notice> checks = Review.of(results.all(), examined);
    Columns bounds = Sensitivity.table(results.effect(), dataSets, Sensitivity::effect);
    Columns trendBounds = Sensitivity.table(results.trend(), dataSets, Sensitivity::trend);
    Studied studied = Studied.of(data, results.curve());
    Methods methods = new Methods(data, results, studied, dataSets.size());
    Map<String, String> fit = new LinkedHashMap<>();
    fit.put("treatment_type", Text.name(data.layout.space().type()));
    if (data.layout.shape() != null) {
      fit.put("dose_scale", Text.name(data.layout.space().scale()));
      fit.put("density_shape", Text.name(data.layout.shape()));
    }
    if (data.layout.space().type() != DoseSpace.Type.DISCRETE) {
      fit.put("smoother", Text.name(Setting.SMOOTHER.in(settings)));
    }
    FitRecord record = data.layout.notes().record();
    if (record != null && SmallCells.isSmall(record.outsideSubset())) {
      // The rule may name those whom it leaves out.
      fit.put("subset", SmallCells.HELD_BACK);
    }
    return new Digest(
        results,
        new Finding(results, data, checks).paragraphs(bounds, trendBounds),
        checks,
        checks.stream().map(new SharedChecks(results, data)::text).toList(),
        bounds,
        trendBounds,
        DiagnosticWords.largestShift(examined).orElse(null),
        studied,
        methods.text(),
        methods.references(),
        fit,
        Setting.given(given));
  }

  public String title() {
    return Text.fill(
        "The effect of %s on %s", results.study().treatment(), results.study().theOutcome());
  }

  public boolean pooled() {
    return results.effect().about().quantity().origin() == Quantity.Origin.POOLED;
  }

  /** Such as "1,000 subjects in 40 clusters". */
  public String subtitle() {
    return (studied == null ? Text.grouped(results.study().subjects(), "subject") : studied.size())
        + (pooled() ? ", pooled over imputed data sets" : "");
  }

  /** The checks without any figure that describes a few subjects. */
  public List<Notice> sharedChecks() {
    return IntStream.range(0, checks.size())
        .mapToObj(
            i -> {
              Notice check = checks.get(i);
              String text = shared == null ? SharedChecks.ofStored(check) : shared.get(i);
              return Notice.ofText(check.code(), check.topic(), check.level(), text);
            })
        .toList();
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

  /** All but the results, which the wrappers keep themselves. */
  public Map<String, Object> encode() {
    return Value.map(
        "finding",
        finding,
        "checks",
        checkTable(true).encode(),
        "shared_checks",
        shared,
        "bounds",
        bounds == null ? null : bounds.encode(),
        "trend_bounds",
        trendBounds == null ? null : trendBounds.encode(),
        "shift",
        shift,
        "studied",
        studied == null ? null : studied.encode(),
        "methods",
        methods,
        "references",
        references,
        "fit",
        fit,
        "asked",
        asked);
  }

  public static Digest decode(Value stored, Value parts) {
    Results results = Results.decode(parts);
    Labels labels = results.study().labels();
    Columns rows = Columns.decode(stored.get("checks"), Labels.NONE);
    List<Notice> checks = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      Value row = new Value("check", rows.row(i));
      String code = row.get("code").orElse("stored_text", Value::text);
      Notice.Level level = row.get("status").constant(Notice.Level.class);
      checks.add(Notice.ofText(code, row.get("check").text(), level, row.get("message").text()));
    }
    return new Digest(
        results,
        stored.get("finding").texts(),
        checks,
        stored.get("shared_checks").orElse(null, Value::texts),
        stored.get("bounds").orElse(null, table -> Columns.decode(table, labels)),
        stored.get("trend_bounds").orElse(null, table -> Columns.decode(table, labels)),
        stored.get("shift").orElse(null, Value::text),
        stored.get("studied").orElse(null, studied -> Studied.decode(studied, labels)),
        stored.get("methods").text(),
        stored.get("references").texts(),
        stored.get("fit").textsByName(),
        stored.get("asked").orElse(null, Value::texts));
  }
}
