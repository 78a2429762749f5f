package org.dosetrim.internal.facade;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.dosetrim.Dosetrim;
import org.dosetrim.Nuisances;
import org.dosetrim.Result;
import org.dosetrim.Settings;
import org.dosetrim.internal.access.Internals;
import org.dosetrim.internal.analysis.Sweep;
import org.dosetrim.internal.checks.StepDefaults;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.text.Value;

/** The calls that estimate from nuisances. */
final class EstimateCalls {
  static final Map<String, BiFunction<Nuisances, Settings, Result>> ESTIMATES =
      Map.of(
          "estimate_curve",
          Dosetrim::estimateCurve,
          "estimate_effect",
          Dosetrim::estimateEffect,
          "estimate_slope",
          Dosetrim::estimateSlope,
          "estimate_trend",
          Dosetrim::estimateTrend);

  private EstimateCalls() {}

  /** Where the user gave a whole analysis, its effect comes as "analysis". */
  static Map<String, Object> estimate(String operation, Value call, Caller caller) {
    Nuisances nuisances =
        NuisanceCalls.nuisances(call.withKeys("nuisances", "settings", "analysis"), caller);
    Settings given =
        Setting.decode(call.get("settings").members(), Internals.ACCESS.labels(nuisances));
    Result result = ESTIMATES.get(operation).apply(nuisances, given);
    Map<String, Object> reply = ResultCalls.encode(result);
    Target target =
        new Value("operation", operation.replace("estimate_", "")).constant(Target.class);
    List<Notice> notices =
        new ArrayList<>(unlikeAnalysis(call, result.settings(), Setting.given(given), target));
    notices.addAll(Internals.ACCESS.notices(result));
    reply.put("notices", Notice.encode(notices));
    return reply;
  }

  private static List<Notice> unlikeAnalysis(
      Value call, Settings used, List<String> given, Target target) {
    return call.get("analysis")
        .orElse(
            List.of(),
            effect ->
                new StepDefaults(StoredResult.decode(effect).settings(), used, given, target)
                    .notices());
  }

  static Map<String, Object> sweep(Value call, Caller caller) {
    Nuisances nuisances =
        NuisanceCalls.nuisances(call.withKeys("nuisances", "settings", "analysis"), caller);
    List<Value> fixed = new ArrayList<>();
    Map<String, List<?>> swept = new HashMap<>();
    for (Value setting : call.get("settings").members()) {
      if (setting.given() && Sweep.SWEPT.contains(setting.name())) {
        swept.put(
            setting.name(),
            setting.items().stream().map(item -> item.orElse(Double.NaN, Value::raw)).toList());
      } else {
        fixed.add(setting);
      }
    }
    Settings settings = Setting.decode(fixed, Internals.ACCESS.labels(nuisances));
    // A sweep's table shows the settings that it can try, given or not.
    List<String> shown =
        Stream.concat(Setting.given(settings).stream(), Sweep.SWEPT.stream()).toList();
    Columns table = (Columns) Dosetrim.sweepSettings(nuisances, settings, swept);
    return ResultCalls.encode(table.warn(unlikeAnalysis(call, settings, shown, Target.CURVE)));
  }
}
