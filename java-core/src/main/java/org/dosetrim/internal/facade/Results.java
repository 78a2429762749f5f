package org.dosetrim.internal.facade;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dosetrim.InputException;
import org.dosetrim.internal.arrow.ResultFile;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.estimate.Analysis;
import org.dosetrim.internal.estimate.Cautions;
import org.dosetrim.internal.estimate.Fit;
import org.dosetrim.internal.estimate.Request;
import org.dosetrim.internal.estimate.TuningPath;
import org.dosetrim.internal.io.FileErrors;
import org.dosetrim.internal.report.Curve;
import org.dosetrim.internal.report.Description;
import org.dosetrim.internal.text.Text;

/**
 * A result as R and Python hold it: the table by column, the covariance row by row, and the three
 * JSON sections of the result file. Doses in the table are grid values, never labels.
 */
final class Results {
  private Results() {}

  static JsonObject of(Analysis analysis, Fit fit) {
    Layout layout = analysis.layout;
    Description description = new Description(analysis, fit);
    JsonObject tuning = new JsonObject();
    for (TuningPath path : fit.tuning) {
      List<Boolean> chosen =
          IntStream.range(0, path.values().length).mapToObj(i -> i == path.chosen()).toList();
      tuning.add(
          path.parameter(),
          Json.object(
              path.parameter(),
              path.candidates(),
              path.criterion(),
              path.values(),
              "chosen",
              chosen));
    }
    List<String> warnings = Cautions.of(analysis, fit);
    return Json.object(
        "table",
        Json.columns(rows(fit)),
        "covariance",
        Arrays.stream(fit.covariance).flatMapToDouble(Arrays::stream).toArray(),
        "settings",
        Requests.resolved(fit),
        "tuning",
        tuning,
        "about",
        Json.object(
            "treatment_name", layout.treatmentName(),
            "outcome_name", layout.outcomeName(),
            "treatment_type", layout.treatmentType(),
            "levels", layout.levels(),
            "grid", layout.discrete() ? layout.grid().nodes() : null,
            "subjects", analysis.model.rows(),
            "global_p_value", fit.globalPValue,
            "heading", description.heading(),
            "summary", description.paragraphs(),
            "warnings", warnings),
        "warnings",
        warnings);
  }

  static List<JsonObject> rows(Fit fit) {
    List<JsonObject> rows = new ArrayList<>();
    for (Fit.Row row : fit.rows) {
      JsonObject json =
          Json.object(
              "dose", row.dose(),
              "estimate", row.estimate(),
              "std_error", row.stdError(),
              "conf_low", row.confLow(),
              "conf_high", row.confHigh(),
              "band_low", row.bandLow(),
              "band_high", row.bandHigh(),
              "threshold", row.threshold(),
              "retained", row.retained(),
              "effective_n", row.effectiveN(),
              "status", row.status());
      if (fit.request.effect) {
        json.add("reference", Json.of(fit.estimand.reference()));
        json.add("p_value", Json.of(row.pValue()));
      }
      rows.add(json);
    }
    return rows;
  }

  static JsonObject write(Arguments call) {
    Arguments result = call.object("result");
    Arguments table = result.object("table");
    Map<String, double[]> numbers = new LinkedHashMap<>();
    table.json().keySet().stream()
        .filter(name -> !name.equals("status"))
        .forEach(name -> numbers.put(name, table.numbers(name)));
    Map<String, JsonObject> sections = new HashMap<>();
    ResultFile.SECTIONS.forEach(name -> sections.put(name, result.object(name).json()));
    ResultFile file =
        new ResultFile(numbers, table.texts("status"), result.numbers("covariance"), sections);
    FileErrors.writing(call.path("path"), () -> file.write(call.path("path")));
    return new JsonObject();
  }

  static JsonObject read(Arguments call) {
    ResultFile file =
        FileErrors.reading(call.path("path"), () -> ResultFile.read(call.path("path")));
    JsonObject table = new JsonObject();
    file.numbers()
        .forEach(
            (name, values) -> {
              table.add(name, Json.of(values));
              if (name.equals("effective_n")) {
                table.add("status", Json.of(file.status()));
              }
            });
    JsonObject result = Json.object("table", table, "covariance", file.covariance());
    file.sections().forEach(result::add);
    return result;
  }

  static JsonObject compare(Arguments call) {
    Curve curve = curve(call.object("result"));
    Arguments about = call.object("result").object("about");
    List<String> labels = about.optional("levels", about::texts);
    double[] grid = about.numbers("grid");
    int reference = about.has("grid") ? 0 : (curve.doses().length - 1) / 2;
    if (call.has("reference")) {
      reference = curve.rowOf("reference", call.dose("reference", labels, grid));
    }
    List<JsonObject> rows = new ArrayList<>();
    for (double dose : call.has("at") ? call.doses("at", labels, grid) : curve.doses()) {
      int row = curve.rowOf("at", dose);
      rows.add(
          withColumns(
              Json.object("dose", curve.doses()[row], "reference", curve.doses()[reference]),
              curve.difference(row, reference)));
    }
    return Json.object("table", Json.columns(rows));
  }

  /** The pointwise intervals at another level. */
  static JsonObject intervals(Arguments call) {
    Curve given = curve(call.object("result"));
    Request.checkShare("level", call.number("level"));
    Curve curve =
        new Curve(given.doses(), given.estimates(), given.covariance(), call.number("level"));
    List<JsonObject> rows =
        IntStream.range(0, curve.doses().length)
            .mapToObj(row -> withColumns(new JsonObject(), curve.at(row)))
            .toList();
    return Json.object("table", Json.columns(rows));
  }

  static JsonObject project(Arguments call) {
    Curve curve = curve(call.object("result"));
    if (call.object("result").object("about").has("levels")) {
      throw new InputException(
          "`result` has labelled levels, which lie on no line. Use compare_doses or estimate_effect.");
    }
    List<JsonObject> rows = new ArrayList<>();
    for (Curve.Combination term : curve.polynomial(call.count("degree"))) {
      rows.add(
          withColumns(
              Json.object(
                  "term",
                  rows.isEmpty() ? "intercept" : rows.size() == 1 ? "dose" : "dose^" + rows.size()),
              term));
    }
    int left = curve.doses().length - curve.estimated().length;
    return Json.object(
        "table",
        Json.columns(rows),
        "warnings",
        left == 0
            ? List.of()
            : List.of("Left out " + Text.count(left, "dose") + " with no estimate."));
  }

  private static Curve curve(Arguments result) {
    double[] doses = result.object("table").numbers("dose");
    double[] flat = result.numbers("covariance");
    double[][] covariance =
        IntStream.range(0, doses.length)
            .mapToObj(d -> Arrays.copyOfRange(flat, d * doses.length, (d + 1) * doses.length))
            .toArray(double[][]::new);
    return new Curve(
        doses,
        result.object("table").numbers("estimate"),
        covariance,
        result.object("settings").number("level"));
  }

  private static JsonObject withColumns(JsonObject row, Curve.Combination value) {
    Json.object(
            "estimate",
            value.estimate(),
            "std_error",
            value.stdError(),
            "conf_low",
            value.confLow(),
            "conf_high",
            value.confHigh(),
            "p_value",
            value.pValue())
        .asMap()
        .forEach(row::add);
    return row;
  }
}
