package org.dosetrim.internal.analysis;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dosetrim.Settings;
import org.dosetrim.Smoother;
import org.dosetrim.Table;
import org.dosetrim.internal.checks.Verdict;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.engine.Engine;
import org.dosetrim.internal.engine.SettingsCheck;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.text.Limits;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/** The curve under every combination of some settings. */
public final class Sweep {
  public static final List<String> SWEPT =
      List.of("threshold", "trim", "softness", "epsilon", "bandwidth");

  private List<Settings> combinations;

  /** Checks every combination before any is estimated. */
  public Sweep(Settings settings, Map<String, ? extends List<?>> values, DoseSpace space) {
    values.keySet().forEach(name -> Text.requireKnown(name, SWEPT));
    combinations = List.of(settings);
    for (String name : SWEPT.stream().filter(values::containsKey).toList()) {
      List<?> tried = values.get(name);
      if (tried.isEmpty()) {
        throw Text.error("`%s` has no values to try. Give some, or leave it out.", name);
      }
      Limits.check(
          name,
          (long) combinations.size() * tried.size(),
          Limits.CANDIDATES,
          "combinations with the other settings");
      combinations =
          combinations.stream()
              .flatMap(earlier -> tried.stream().map(value -> earlier.with(name, value)))
              .toList();
    }
    combinations.forEach(combination -> SettingsCheck.check(combination, space, Target.CURVE));
  }

  public Table run(PreparedData data) {
    Columns table = new Columns(data.layout.space().labels());
    Map<String, List<Notice>> byCode = new LinkedHashMap<>();
    for (Settings settings : combinations) {
      Engine engine = new Engine(data, settings, Target.CURVE);
      Inference inference = engine.estimate();
      Map<String, Object> resolved =
          Setting.encode(inference.estimand().settings(), table.labels());
      Verdict verdict = new Verdict(data, inference, engine.tuning());
      Columns curve = verdict.tabulate().table();
      for (int d = 0; d < curve.size(); d++) {
        // The row's own threshold leads, then the settings that play a part, then the rest.
        Map<String, Object> row = Value.map("threshold", null);
        SWEPT.stream()
            .filter(name -> resolved.get(name) instanceof Double value && !value.isNaN())
            .forEach(name -> row.put(name, resolved.get(name)));
        row.putAll(curve.row(d));
        if (Setting.SMOOTHER.in(settings) == Smoother.SPLINE) {
          // The kernel may have stood in for it.
          row.put(
              Setting.SMOOTHER.name(),
              Text.name(Setting.SMOOTHER.in(inference.estimand().settings())));
        }
        row.forEach(table::append);
      }
      verdict
          .notices()
          .forEach(
              notice ->
                  byCode.computeIfAbsent(notice.code(), code -> new ArrayList<>()).add(notice));
    }
    for (List<Notice> same : byCode.values()) {
      table.warn(
          List.of(
              same.get(0)
                  .between(
                      "{raised} of {settings} settings gave this warning. For the first: ",
                      "",
                      same.size(),
                      combinations.size())));
    }
    return table;
  }
}
