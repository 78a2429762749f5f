package org.dosetrim.internal.facade;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dosetrim.InputException;
import org.dosetrim.internal.arrow.ColumnSpec;
import org.dosetrim.internal.data.Audit;
import org.dosetrim.internal.data.Limits;
import org.dosetrim.internal.data.LocalRunner;
import org.dosetrim.internal.data.Progress;
import org.dosetrim.internal.data.Runner;
import org.dosetrim.internal.estimate.Analysis;
import org.dosetrim.internal.estimate.Cautions;
import org.dosetrim.internal.estimate.Engine;
import org.dosetrim.internal.estimate.Fit;
import org.dosetrim.internal.estimate.Profile;
import org.dosetrim.internal.estimate.Request;
import org.dosetrim.internal.io.ArrowRows;
import org.dosetrim.internal.report.Diagnostics;

/** The calls that run the engine over a nuisance file. */
final class Estimates {
  private static final List<String> SWEPT =
      List.of("threshold", "trim", "softness", "epsilon", "bandwidth");

  /** A result kept from another release may differ in its last digits, most of all under trim. */
  private static final double SAME_ESTIMATE = 1e-6;

  /** Work on the nuisances of a result, with that result's fit made again. */
  private interface FollowUp {
    JsonObject run(LocalRunner runner, Analysis analysis, Fit fit);
  }

  private Estimates() {}

  private static JsonObject withRunner(
      Arguments call, Progress progress, Function<LocalRunner, JsonObject> work) {
    Arguments settings = call.object("settings");
    return ArrowRows.reading(
        call.path("path"),
        call.flag("audited"),
        rows ->
            work.apply(
                new LocalRunner(rows, settings.optional("threads", settings::count), progress)));
  }

  /** The wrappers' own files were audited when they were written, and never change. */
  private static Analysis analyse(Arguments call, Runner runner) {
    if (!call.flag("audited")) {
      Audit.check(runner);
    }
    return new Analysis(runner);
  }

  static JsonObject estimate(Arguments call, Progress progress) {
    return withRunner(call, progress, runner -> estimate(call, runner));
  }

  static JsonObject estimate(Arguments call, Runner runner) {
    Request request = Requests.parse(call.object("settings"), runner.layout(), call.flag("effect"));
    Analysis analysis = analyse(call, runner);
    return Results.of(analysis, Engine.estimate(analysis, request));
  }

  static JsonObject sweep(Arguments call, Progress progress) {
    return withRunner(
        call,
        progress,
        runner -> {
          List<Request> requests =
              combinations(call.object("settings")).stream()
                  .map(settings -> Requests.parse(settings, runner.layout(), false))
                  .toList();
          Analysis analysis = analyse(call, runner);
          List<JsonObject> rows = new ArrayList<>();
          List<String> warnings = new ArrayList<>();
          for (Request request : requests) {
            Fit fit = Engine.estimate(analysis, request);
            JsonObject resolved = Requests.resolved(fit);
            for (JsonObject estimates : Results.rows(fit)) {
              JsonObject row = new JsonObject();
              SWEPT.stream()
                  .filter(name -> name.equals("threshold") || !resolved.get(name).isJsonNull())
                  .forEach(name -> row.add(name, resolved.get(name)));
              estimates.asMap().forEach(row::add);
              rows.add(row);
            }
            Cautions.of(analysis, fit).stream().findFirst().ifPresent(warnings::add);
          }
          String summary =
              warnings.isEmpty()
                  ? null
                  : warnings.size()
                      + " of "
                      + requests.size()
                      + " settings gave a warning. The first: "
                      + warnings.get(0);
          return Json.object(
              "table", Json.columns(rows),
              "about",
                  Json.object(
                      "levels", runner.layout().levels(), "grid", runner.layout().grid().nodes()),
              "warnings", Stream.ofNullable(summary).toList());
        });
  }

  private static List<Arguments> combinations(Arguments settings) {
    List<JsonObject> combinations = List.of(settings.json());
    for (String name : SWEPT) {
      List<JsonElement> values = settings.elements(name);
      if (!values.isEmpty()) {
        Limits.check(
            name,
            (long) combinations.size() * values.size(),
            Limits.CANDIDATES,
            "combinations with the other settings");
        List<JsonObject> crossed = new ArrayList<>();
        for (JsonObject earlier : combinations) {
          for (JsonElement value : values) {
            JsonObject next = new JsonObject();
            earlier.asMap().forEach(next::add);
            next.add(name, value);
            crossed.add(next);
          }
        }
        combinations = crossed;
      }
    }
    return combinations.stream().map(Arguments::new).toList();
  }

  private static JsonObject followUp(Arguments call, Progress progress, FollowUp work) {
    Arguments result = call.object("result");
    return withRunner(
        call,
        progress,
        runner -> {
          Arguments settings = result.object("settings");
          Analysis analysis = analyse(call, runner);
          Fit fit =
              Engine.estimate(
                  analysis, Requests.parse(settings, runner.layout(), settings.has("reference")));
          double[] stored = result.object("table").numbers("estimate");
          for (int d = 0; d < stored.length; d++) {
            double again = fit.rows.get(d).estimate();
            if (!Double.isNaN(stored[d])
                && !(Math.abs(stored[d] - again)
                    <= SAME_ESTIMATE * (Math.abs(again) + analysis.survey.outcomes.sd()))) {
              throw new InputException(
                  "The nuisances of `result` have changed since it was estimated. Estimate it again.");
            }
          }
          return work.run(runner, analysis, fit);
        });
  }

  static JsonObject influence(Arguments call, Progress progress) {
    return followUp(
        call,
        progress,
        (runner, analysis, fit) -> {
          Scratch.write(
              call.path("target"),
              List.of(ColumnSpec.lists("influence", fit.rows.size())),
              Map.of(),
              batches ->
                  fit.influence(runner, (rows, values) -> batches.accept(rows, List.of(values))));
          return Json.object("rows", analysis.model.rows());
        });
  }

  static JsonObject profile(Arguments call, Progress progress) {
    Function<Profile, JsonObject> row =
        profile ->
            Json.object(
                "covariate", profile.covariate(),
                "dose", profile.dose(),
                "mean_before", profile.meanBefore(),
                "mean_after", profile.meanAfter(),
                "std_difference", profile.stdDifference());
    return followUp(
        call,
        progress,
        (runner, analysis, fit) ->
            Json.object(
                "table", Json.columns(Profile.of(analysis, fit).stream().map(row).toList())));
  }

  static JsonObject diagnose(Arguments call, Progress progress) {
    return followUp(
        call,
        progress,
        (runner, analysis, fit) -> Json.object("summary", Diagnostics.paragraphs(analysis, fit)));
  }

  static JsonObject overlap(Arguments call, Progress progress) {
    return followUp(
        call,
        progress,
        (runner, analysis, fit) -> {
          double[][] points = Diagnostics.overlap(analysis.model, runner);
          return Json.object("table", Json.object("dose", points[0], "density", points[1]));
        });
  }
}
