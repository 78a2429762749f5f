package org.dosetrim.internal.facade;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dosetrim.DensityShape;
import org.dosetrim.InputException;
import org.dosetrim.internal.arrow.ColumnSpec;
import org.dosetrim.internal.arrow.TableReader;
import org.dosetrim.internal.data.Defect;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.plan.Folds;
import org.dosetrim.internal.plan.Frame;
import org.dosetrim.internal.plan.Plan;
import org.dosetrim.internal.plan.Predictions;
import org.dosetrim.internal.plan.Roles;
import org.dosetrim.internal.plan.Simulation;
import org.dosetrim.internal.plan.ValueFault;
import org.dosetrim.internal.plan.Variable;
import org.dosetrim.internal.text.Text;

/** The calls around a cross-fit: before the learners run, and after. */
final class FittingCalls {
  private FittingCalls() {}

  static JsonObject roles(Arguments call) {
    Map<String, String> named = new LinkedHashMap<>();
    for (String argument : List.of("outcome", "treatment", "weights", "cluster")) {
      if (call.has(argument) || argument.equals("outcome") || argument.equals("treatment")) {
        if (call.elements(argument).size() != 1) {
          throw new InputException("`" + argument + "` must be the name of one column of `data`.");
        }
        named.put(argument, call.text(argument));
      }
    }
    Roles roles =
        Roles.resolve(call.texts("columns"), named, call.optional("covariates", call::texts));
    return Json.object("named", roles.named(), "covariates", roles.covariates());
  }

  static JsonObject plan(Arguments call) {
    Arguments options = call.object("options");
    String missing =
        options.has("missing")
            ? Text.choice("missing", options.text("missing"), List.of("error", "drop"))
            : "error";
    long seed = options.has("seed") ? options.whole("seed") : 0;
    int workers = options.has("workers") ? options.count("workers") : 1;
    if (workers < 1) {
      throw new InputException("`workers` is " + workers + ", but must be at least 1.");
    }
    Plan plan =
        Plan.of(
            frame(call),
            new Plan.Options(
                Layout.isDiscrete(options.optional("treatment_type", options::text)),
                options.constant("density_shape", DensityShape.class, null),
                options.optional("grid", options::numbers),
                options.has("folds") ? options.count("folds") : Folds.DEFAULT_COUNT,
                missing.equals("drop"),
                seed));
    Requests.parse(call.object("settings"), plan.layout(), false);
    writeDesign(plan, call.path("target"));
    JsonObject reply = NuisanceCalls.header(plan.layout(), plan.rows().length, plan.warnings());
    Json.object(
            "folds",
            plan.folds().count(),
            "learner_columns",
            plan.covariates().forLearners(),
            "sources",
            plan.covariates().sources(),
            "outcome_labels",
            plan.frame().outcome().labels(),
            "dose_columns",
            plan.doseColumns(),
            "binary_outcome",
            plan.binaryOutcome(),
            "seed",
            Math.floorMod(seed, 1 << 30),
            "workers",
            Math.min(workers, plan.folds().count()))
        .asMap()
        .forEach(reply::add);
    return reply;
  }

  /** Words the error for faults that Spark has counted. */
  static JsonObject refuseValues(Arguments call) {
    call.constant("fault", ValueFault.class, null)
        .refuse(call.text("column"), Defect.of(call.whole("count"), call.whole("row")));
    return new JsonObject();
  }

  /** The warning for rows that the caller has dropped itself. */
  static JsonObject dropped(Arguments call) {
    return Json.object(
        "warnings", List.of(Plan.droppedWarning(call.whole("rows"), call.whole("kept"))));
  }

  private static Frame frame(Arguments call) {
    Arguments variables = call.object("variables");
    try (TableReader table = TableReader.open(call.path("path"))) {
      Function<Arguments, Variable> read =
          variable ->
              new Variable(
                  variable.text("name"),
                  variable.constant("kind", Variable.Kind.class, null),
                  variable.optional("type", variable::text),
                  variable.texts("labels"),
                  Scratch.read(table, variable.text("field"), 1));
      Function<String, Variable> role =
          name -> variables.has(name) ? read.apply(variables.object(name)) : null;
      return new Frame(
          role.apply("outcome"),
          role.apply("treatment"),
          variables.objects("covariates").stream().map(read).toList(),
          role.apply("weights"),
          role.apply("cluster"),
          role.apply("fold"));
    }
  }

  /** Rows are counted from 0 here, and folds from 1. */
  private static void writeDesign(Plan plan, Path target) {
    Frame frame = plan.frame();
    Map<String, double[]> columns = new LinkedHashMap<>();
    columns.put("row", Arrays.stream(plan.rows()).asDoubleStream().toArray());
    columns.put("treatment", frame.treatment().values());
    columns.put("outcome", frame.outcome().values());
    columns.put(
        "fold", Arrays.stream(plan.folds().outer()).mapToDouble(fold -> fold + 1).toArray());
    columns.put("inner", Arrays.stream(plan.folds().inner()).asDoubleStream().toArray());
    columns.put("learner_weights", plan.learnerWeights());
    List<double[]> covariates = plan.covariates().columns();
    IntStream.range(0, covariates.size())
        .forEach(column -> columns.put("x" + column, covariates.get(column)));
    Scratch.write(target, columns);
  }

  /** Reads the treatment learners' predictions, and writes the column "density" or "density_sd". */
  static JsonObject density(Arguments call) {
    List<String> warnings = new ArrayList<>();
    Double leastSd = null;
    try (TableReader table = TableReader.open(call.path("path"))) {
      if (call.has("levels")) {
        int levels = call.count("levels");
        double[] chances = Predictions.normalise(Scratch.read(table, "chances", levels), levels);
        Scratch.write(
            call.path("target"),
            List.of(ColumnSpec.lists("density", levels)),
            Map.of(),
            batches -> batches.accept((int) table.rows(), List.of(chances)));
      } else {
        Function<String, double[]> read = name -> Scratch.read(table, name, 1);
        double[] variances = read.apply("variance");
        double floor =
            Predictions.varianceFloor(
                read.apply("treatment"), read.apply("mean"), variances, warnings);
        leastSd = Math.sqrt(floor);
        Scratch.write(
            call.path("target"),
            Map.of(
                "density_sd",
                Arrays.stream(variances)
                    .map(variance -> Math.sqrt(Math.max(variance, floor)))
                    .toArray()));
      }
    }
    return Json.object("least_sd", leastSd, "warnings", warnings);
  }

  static JsonObject simulate(Arguments call) {
    Simulation data = Simulation.draw(call.count("n"), call.has("seed") ? call.whole("seed") : 0);
    Scratch.write(call.path("target"), Map.of("x", data.x(), "a", data.a(), "y", data.y()));
    return Json.object("rows", data.x().length);
  }
}
