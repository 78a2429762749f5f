package org.dosetrim.internal.facade;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dosetrim.Analysis;
import org.dosetrim.InputException;
import org.dosetrim.Nuisances;
import org.dosetrim.Result;
import org.dosetrim.Settings;
import org.dosetrim.internal.access.Internals;
import org.dosetrim.internal.analysis.Defaults;
import org.dosetrim.internal.analysis.Digest;
import org.dosetrim.internal.analysis.Revision;
import org.dosetrim.internal.checks.ChecksWarn;
import org.dosetrim.internal.checks.SeedKeepsFolds;
import org.dosetrim.internal.io.FileErrors;
import org.dosetrim.internal.io.Json;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.page.Picture;
import org.dosetrim.internal.page.Printout;
import org.dosetrim.internal.page.Report;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.ColumnLabels;
import org.dosetrim.internal.text.Limits;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/**
 * The calls for a whole analysis. The wrapper keeps its results and its digest, and sends them
 * back.
 */
final class AnalysisCalls {
  private AnalysisCalls() {}

  /** The arguments that a cross-fit gets unless the user gave them. */
  static Map<String, Object> defaults(Value call) {
    call.withKeys("rows", "data_sets", "folds_given", "covariates", "labels", "columns");
    if (!call.get("covariates").given()) {
      throw new InputException(
          "`covariates` is absent. Name the columns that affect both the dose and the outcome, and were settled before the dose. Give 'all' for every other column, or none for a randomised dose.");
    }
    labels(call);
    Limits.check("data", call.get("data_sets").whole(), Limits.POOLED, "data sets");
    return Map.of(
        "arguments", Defaults.fit(call.get("rows").whole(), call.get("folds_given").flag()));
  }

  /** They are checked against the data's columns, where the call knows those. */
  private static ColumnLabels labels(Value call) {
    ColumnLabels labels = ColumnLabels.decode(call.get("labels"));
    return call.get("columns").given() ? labels.requireAmong(call.get("columns").texts()) : labels;
  }

  static Map<String, Object> analyse(Value call, Caller caller) {
    List<Nuisances> dataSets =
        NuisanceCalls.openEach(
            call.withKeys("nuisances", "settings", "labels").get("nuisances"), caller);
    Settings settings =
        Setting.decode(call.get("settings").members(), Internals.ACCESS.labels(dataSets.get(0)));
    return encode(Internals.ACCESS.analyse(dataSets, settings, labels(call)), dataSets, List.of());
  }

  /** A setting that is null returns to its default. */
  static Map<String, Object> update(Value call, Caller caller) {
    call.withKeys("nuisances", "effect", "digest", "settings", "labels", "columns", "refused");
    List<String> refused = call.get("refused").texts();
    if (!refused.isEmpty()) {
      throw Text.error(
          "`%s` belongs to the fit, which update does not repeat. Give it to dose_analysis.",
          refused.get(0));
    }
    StoredResult effect = StoredResult.decode(call.get("effect"));
    List<Value> changes = call.get("settings").members();
    Revision revision =
        new Revision(
            effect,
            Json.parse(call.get("digest").text()).get("asked").orElse(null, Value::texts),
            Setting.decode(changes, effect.table().labels()),
            changes.stream().map(Value::name).toList());
    Settings settings = revision.settings();
    List<Nuisances> dataSets = NuisanceCalls.openEach(call.get("nuisances"), caller);
    return encode(
        Internals.ACCESS.analyse(dataSets, settings, revision.labels(labels(call))),
        dataSets,
        new SeedKeepsFolds(effect.settings(), settings).notices());
  }

  private static Map<String, Object> encode(
      Analysis analysis, List<Nuisances> dataSets, List<Notice> notices) {
    Digest digest = Internals.ACCESS.digest(analysis);
    // Each result travels as text of its own, which R keeps as it came.
    Map<String, Object> results = new LinkedHashMap<>();
    Internals.ACCESS
        .results(analysis)
        .forEach(
            (name, result) ->
                results.put(name, Json.of(ResultCalls.encode((Result) result)).toString()));
    List<?> pictures =
        Picture.of(digest, !dataSets.get(0).covariates().isEmpty()).stream()
            .map(
                each ->
                    Value.map("name", each.name(), "result", each.result(), "kind", each.kind()))
            .toList();
    return Value.map(
        "results",
        results,
        "digest",
        Json.of(digest.encode()).toString(),
        "checks",
        ResultCalls.encode(digest.checkTable(true)),
        "finding",
        analysis.finding(),
        "brief",
        analysis.toString(),
        "summary",
        analysis.summary(),
        "html",
        Printout.fragment(digest),
        "pictures",
        pictures,
        "unadjusted",
        ResultCalls.encode(digest.studied().unadjusted()),
        "notices",
        Notice.encode(
            Stream.concat(notices.stream(), new ChecksWarn(digest.checks()).notices().stream())
                .toList()));
  }

  static Map<String, Object> writeReport(Value call) {
    call.withKeys("digest", "results", "pictures", "provenance", "path", "title");
    Map<String, byte[]> pictures = new HashMap<>();
    for (Value picture : call.get("pictures").members()) {
      try {
        pictures.put(picture.name(), Files.readAllBytes(picture.path()));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    Map<String, String> provenance = new LinkedHashMap<>();
    call.get("provenance")
        .members()
        .forEach(entry -> provenance.put(entry.name(), String.join(", ", entry.texts())));
    provenance.put("Java", System.getProperty("java.version"));
    Digest digest = Digest.decode(Json.parse(call.get("digest").text()), call.get("results"));
    FileErrors.writeText(
        Report.htmlFile(call.get("path").path()),
        Report.page(digest, call.get("title").orElse(null, Value::text), pictures, provenance));
    return Map.of();
  }
}
