package org.dosetrim.internal.facade;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.Settings;
import org.dosetrim.internal.arrow.TableReader;
import org.dosetrim.internal.audit.FaultCount;
import org.dosetrim.internal.checks.CheckRule;
import org.dosetrim.internal.checks.DirtyLabels;
import org.dosetrim.internal.checks.DroppedRows;
import org.dosetrim.internal.checks.FitChecks;
import org.dosetrim.internal.checks.Verdict;
import org.dosetrim.internal.crossfit.CrossFitOptions;
import org.dosetrim.internal.crossfit.CrossFitPlan;
import org.dosetrim.internal.crossfit.Frame;
import org.dosetrim.internal.crossfit.OwnDensities;
import org.dosetrim.internal.crossfit.Recipe;
import org.dosetrim.internal.crossfit.Roles;
import org.dosetrim.internal.crossfit.Simulation;
import org.dosetrim.internal.crossfit.Step;
import org.dosetrim.internal.crossfit.ValueFault;
import org.dosetrim.internal.crossfit.Variable;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.handover.Scratch;
import org.dosetrim.internal.io.Json;
import org.dosetrim.internal.io.Layouts;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Value;

/** The calls around a cross-fit: before the learners run, and after. */
final class FittingCalls {
  /** With a draw's number, it names that draw's folds among the columns of {@link #finish}. */
  private static final String FOLDS = "folds";

  private FittingCalls() {}

  static Map<String, Object> roles(Value call) {
    call.withKeys("columns", "outcome", "treatment", "covariates", "weights", "cluster");
    Roles roles = Roles.resolve(call.get("columns").texts(), call);
    return Value.map("named", roles.named(), "covariates", roles.covariates());
  }

  /** Writes the design to a file, and gives the nuisances' header with the steps that fill it. */
  static Map<String, Object> plan(Value call) {
    call.withKeys("path", "target", "variables", "options", "settings", "question");
    CrossFitOptions options = CrossFitOptions.decode(call.get("options"));
    Frame given = frame(call);
    CrossFitPlan plan = new CrossFitPlan(given, options);
    DoseSpace space = plan.layout.space();
    Settings settings = Setting.decode(call.get("settings").members(), space.labels());
    plan.check(
        settings, call.get("question").orElse(Target.CURVE, value -> value.constant(Target.class)));
    Frame frame = plan.frame;
    Scratch design = new Scratch(frame.rows());
    frame.parts().forEach((part, column) -> design.add(part.label(), column.values()));
    design.add("fold", countedFromOne(plan.draws.get(0).outer()));
    List<Map<String, Object>> draws =
        plan.draws.stream()
            .map(
                folds ->
                    Value.map(
                        "fold", design.nameOf(countedFromOne(folds.outer())),
                        "inner", design.nameOf(countedFromOne(folds.inner()))))
            .toList();
    List<?> steps = plan.steps.stream().map(step -> encode(step, design)).toList();
    Map<String, Object> finishColumns = Value.map("modelled", design.nameOf(plan.modelled));
    boolean averagesDensities = plan.layout.has(Part.DENSITY_OBSERVED);
    if (averagesDensities) {
      Stream.of(Part.TREATMENT, Part.WEIGHTS)
          .filter(plan.layout::has)
          .forEach(part -> finishColumns.put(part.label(), part.label()));
      IntStream.range(0, draws.size())
          .forEach(draw -> finishColumns.put(FOLDS + draw, draws.get(draw).get("fold")));
    }
    Map<String, DoubleUnaryOperator> doseColumns = plan.recipe.doseColumns(plan.layout);
    Map<Part, Double> extraNodes = plan.recipe.extraNodes();
    double[] nodes =
        DoubleStream.concat(
                Arrays.stream(space.grid().nodes()),
                extraNodes.values().stream().mapToDouble(dose -> dose))
            .toArray();
    design.addStruct("covariates", plan.covariates.names(), plan.covariates.columns());
    design.addStruct(
        "doses",
        doseColumns.keySet(),
        apply(doseColumns, space.working(frame.treatment().values())));
    int folds = plan.draws.get(0).count();
    Map<String, Object> reply = NuisanceCalls.header(plan.layout, frame.rows());
    String layout = averagesDensities ? Json.of(Layouts.encode(plan.layout)).toString() : null;
    List<Notice> notices = Verdict.bearingOn(settings, FitChecks.ofPlan(plan, given, options));
    reply.putAll(
        Value.map(
            "design", design.write(call.get("target").path()),
            "steps", steps,
            "draws", draws,
            "finish_columns", finishColumns,
            "finish_layout", layout,
            "dose_columns", doseColumns.keySet(),
            "node_columns", apply(doseColumns, nodes),
            "extra_nodes", List.copyOf(extraNodes.keySet()),
            "learner_columns", plan.covariates.forLearners(),
            "sources", plan.covariates.sources(),
            "outcome_labels", frame.outcome().labels(),
            "folds", folds,
            "seed", Math.floorMod(options.seed(), 1 << 30),
            "workers", Math.min(options.workers(), folds * draws.size()),
            "notices", Notice.encode(notices)));
    return reply;
  }

  private static double[] countedFromOne(int[] folds) {
    return Arrays.stream(folds).mapToDouble(fold -> fold + 1).toArray();
  }

  /** The target and the weights are given as the names of the design's columns. */
  private static Map<String, Object> encode(Step step, Scratch design) {
    return Value.map(
        "name", step.name(),
        "learner", step.learner(),
        "family", step.family(),
        "target", design.nameOf(step.target()),
        "weights", design.nameOf(step.weights()),
        "default_weights", design.nameOf(step.defaultWeights()),
        "residual_of", step.residualOf(),
        "predict_at", step.predictAt());
  }

  private static List<double[]> apply(Map<String, DoubleUnaryOperator> columns, double[] doses) {
    return columns.values().stream()
        .map(column -> Arrays.stream(doses).map(column).toArray())
        .toList();
  }

  private static Frame frame(Value call) {
    Value variables =
        call.get("variables")
            .withKeys("outcome", "treatment", "covariates", "weights", "cluster", "fold");
    try (TableReader table = TableReader.open(call.get("path").path())) {
      Function<Value, Variable> read = variable -> variable(variable, table);
      return new Frame(
          read.apply(variables.get("outcome")),
          read.apply(variables.get("treatment")),
          variables.get("covariates").items().stream().map(read).toList(),
          variables.get("weights").orElse(null, read),
          variables.get("cluster").orElse(null, read),
          variables.get("fold").orElse(null, read));
    }
  }

  private static Variable variable(Value given, TableReader table) {
    given.withKeys("name", "kind", "type", "labels", "field", "codes", "code_labels");
    double[] codes = given.get("codes").numbers();
    List<String> labels = given.get("code_labels").texts();
    Map<Double, String> valueLabels = new HashMap<>();
    IntStream.range(0, codes.length).forEach(i -> valueLabels.put(codes[i] + 0.0, labels.get(i)));
    return new Variable(
        given.get("name").text(),
        given.get("kind").constant(Variable.Kind.class),
        given.get("type").orElse(null, Value::text),
        given.get("labels").texts(),
        valueLabels,
        Scratch.read(table, given.get("field").text(), 1));
  }

  /** Reads the predictions that are no parts of the nuisances yet, and writes those parts. */
  static Map<String, Object> finish(Value call) {
    call.withKeys("path", "target", "treatment_type", "widths", "layout");

    try (TableReader table = TableReader.open(call.get("path").path())) {
      Scratch parts = new Scratch(Math.toIntExact(table.rows()));
      Function<String, double[]> predictions =
          name -> Scratch.read(table, name, call.get("widths").get(name).count());
      Recipe.Finished finished =
          Recipe.of(DoseSpace.Type.of(call.get("treatment_type"))).finish(predictions);
      finished.parts().forEach((part, values) -> parts.add(part.label(), values));
      String missing = Part.MISSING_PROBABILITY.label();
      if (table.has(missing)) {
        parts.add(missing, Step.clipped(predictions.apply(missing), Step.NEARLY_CERTAIN));
      }
      if (call.get("layout").given()) {
        parts.add(
            Part.DENSITY_OBSERVED.label(),
            ownDensities(call.get("layout"), table, finished.parts().get(Part.DENSITY_SD)));
      }
      Map<String, Object> reply = parts.write(call.get("target").path());
      reply.put("min_sd", finished.minSd());
      reply.put("notices", Notice.encode(FitChecks.ofPredictions(finished)));
      return reply;
    }
  }

  private static double[] ownDensities(Value encodedLayout, TableReader table, double[] sds) {
    Map<Part, double[]> given = new EnumMap<>(Map.of(Part.DENSITY_SD, sds));
    Stream.of(Part.TREATMENT, Part.WEIGHTS, Part.DENSITY_MEAN)
        .filter(part -> table.has(part.label()))
        .forEach(part -> given.put(part, Scratch.read(table, part.label(), 1)));
    Value facts = Json.parse(encodedLayout.text());
    Set<Part> parts =
        new HashSet<>(Recipe.of(DoseSpace.Type.of(facts.get("treatment_type"))).parts());
    parts.addAll(Part.with(given.keySet(), Part.OUTCOME, Part.MU, Part.FOLD));
    List<double[]> draws =
        IntStream.iterate(0, draw -> table.has(FOLDS + draw), draw -> draw + 1)
            .mapToObj(draw -> Scratch.read(table, FOLDS + draw, 1))
            .toList();
    return OwnDensities.averaged(Layouts.decode(facts, parts::contains, List.of()), given, draws);
  }

  /** Words the error for faults that Spark has counted. */
  static Map<String, Object> refuseValues(Value call) {
    call.withKeys("fault", "column", "count", "row")
        .get("fault")
        .constant(ValueFault.class)
        .refuse(
            call.get("column").text(),
            FaultCount.of(call.get("count").whole(), call.get("row").whole()));
    return Map.of();
  }

  /** The warning for rows that Spark has dropped itself. */
  static Map<String, Object> dropped(Value call) {
    call.withKeys("rows", "kept", "missing");
    Map<String, Long> missing = new LinkedHashMap<>();
    call.get("missing").members().forEach(column -> missing.put(column.name(), column.whole()));
    long kept = call.get("kept").whole();
    CheckRule rule = new DroppedRows(call.get("rows").whole(), kept, missing, kept);
    return Map.of("notices", Notice.encode(rule.notices()));
  }

  /** Checks the labels of clusters, which travel as codes. */
  static Map<String, Object> labels(Value call) {
    call.withKeys("name", "labels");
    CheckRule rule = new DirtyLabels(call.get("name").text(), call.get("labels").texts());
    return Map.of("notices", Notice.encode(rule.notices()));
  }

  static Map<String, Object> simulate(Value call) {
    call.withKeys("n", "seed", "target");
    Simulation data =
        Simulation.draw(call.get("n").count(), call.get("seed").orElse(0L, Value::whole));
    Scratch table = new Scratch(data.x().length);
    table.add("x", data.x());
    table.add("a", data.a());
    table.add("y", data.y());
    return table.write(call.get("target").path());
  }
}
