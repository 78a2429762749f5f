package org.dosetrim.internal.facade;

import static org.dosetrim.internal.facade.ResultCalls.encode;
import static org.dosetrim.internal.facade.ResultCalls.result;

import java.util.Map;
import org.dosetrim.Dosetrim;
import org.dosetrim.internal.access.Internals;
import org.dosetrim.internal.handover.Spool;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;
import org.dosetrim.internal.vector.Backend;

/** What each named operation calls. Every one refuses a key that it does not know. */
final class Operations {
  private Operations() {}

  static Map<String, Object> run(String operation, Value call, Caller caller) {
    if (EstimateCalls.ESTIMATES.containsKey(operation)) {
      return EstimateCalls.estimate(operation, call, caller);
    }
    return switch (operation) {
      case "analysis_defaults" -> AnalysisCalls.defaults(call);
      case "analyse" -> AnalysisCalls.analyse(call, caller);
      case "update" -> AnalysisCalls.update(call, caller);
      case "predict" -> ResultCalls.predict(call, caller);
      case "report_picture" -> ReportPictures.prepare(call, caller);
      case "write_report" -> AnalysisCalls.writeReport(call);
      case "sweep" -> EstimateCalls.sweep(call, caller);
      case "summary" -> Map.of("paragraphs", result(call, caller).paragraphs());
      case "influence" -> ResultCalls.influence(call, caller);
      case "profile" ->
          ResultCalls.withShownNames(call, Dosetrim.covariateProfile(result(call, caller)));
      case "balance" ->
          ResultCalls.withShownNames(call, Dosetrim.covariateBalance(result(call, caller)));
      case "confounding" -> ResultCalls.confounding(call, caller);
      case "pool" -> ResultCalls.pool(call);
      case "compare_groups" -> ResultCalls.compareGroups(call, caller);
      case "require_nuisances" ->
          Map.of("covariates", Internals.ACCESS.nuisancesOf(result(call, caller)).covariates());
      case "overlap" -> encode(Dosetrim.overlap(result(call, caller)));
      case "compare" -> ResultCalls.compare(call, caller);
      case "intervals" ->
          encode(result(call, caller, "level").intervals(call.get("level").number()));
      case "project" ->
          encode(Dosetrim.projectCurve(result(call, caller, "degree"), call.get("degree").count()));
      case "write_result" -> ResultCalls.write(call, caller);
      case "read_result" -> encode(Dosetrim.readResult(call.withKeys("path").get("path").path()));
      case "describe" -> NuisanceCalls.describe(call);
      case "columns" -> NuisanceCalls.header(NuisanceCalls.layout(call), 0);
      case "audit" -> NuisanceCalls.audit(call, caller);
      case "load" -> NuisanceCalls.load(call, caller);
      case "save" -> NuisanceCalls.save(call, caller);
      case "formula" -> FittingCalls.formula(call);
      case "comparison" -> FittingCalls.comparison(call);
      case "roles" -> FittingCalls.roles(call);
      case "cross_fit" -> FittingCalls.crossFit(call, caller);
      case "refuse_values" -> FittingCalls.refuseValues(call);
      case "refuse_delayed_entry" -> FittingCalls.refuseDelayedEntry(call);
      case "dropped" -> FittingCalls.dropped(call);
      case "labels" -> FittingCalls.labels(call);
      case "simulate" -> FittingCalls.simulate(call);
      case "pack" -> Spool.pack(call, caller);
      case "unpack" -> Spool.unpack(call, caller);
      case "require_known" -> requireKnown(call.withKeys("name", "known"));
      case "report" -> report(call);
      default -> throw new IllegalArgumentException("unknown operation " + operation);
    };
  }

  /** Words the error for a misspelt argument of a wrapper's own function. */
  private static Map<String, Object> requireKnown(Value call) {
    Text.requireKnown(call.get("name").text(), call.get("known").texts());
    return Map.of();
  }

  private static Map<String, Object> report(Value call) {
    call.withKeys();
    return Value.map(
        "java_version", System.getProperty("java.version"),
        "heap_mib", Runtime.getRuntime().maxMemory() >> 20,
        "cores", Runtime.getRuntime().availableProcessors(),
        "vector", Dosetrim.vectorised(),
        "vector_off_because", Backend.CURRENT.fallbackReason());
  }
}
