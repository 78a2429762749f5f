package org.dosetrim.internal.facade;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.dosetrim.Dosetrim;
import org.dosetrim.Nuisances;
import org.dosetrim.Result;
import org.dosetrim.Settings;
import org.dosetrim.internal.access.Internals;
import org.dosetrim.internal.analysis.Sweep;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.settings.Setting;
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

  static Map<String, Object> estimate(String operation, Value settings, Nuisances nuisances) {
    Settings decoded = Setting.decode(settings.members(), Internals.ACCESS.labels(nuisances));
    Result result = ESTIMATES.get(operation).apply(nuisances, decoded);
    Map<String, Object> reply = ResultCalls.encode(result);
    reply.put("notices", Notice.encode(Internals.ACCESS.notices(result)));
    return reply;
  }

  static Map<String, Object> sweep(Value call, Caller caller) {
    Nuisances nuisances = NuisanceCalls.nuisances(call.withKeys("nuisances", "settings"), caller);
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
    return ResultCalls.encode(Dosetrim.sweepSettings(nuisances, settings, swept));
  }
}
