package org.dosetrim.internal.facade;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dosetrim.InputException;
import org.dosetrim.Settings;
import org.dosetrim.internal.arrow.TableReader;
import org.dosetrim.internal.audit.FaultCount;
import org.dosetrim.internal.checks.CheckRule;
import org.dosetrim.internal.checks.DirtyLabels;
import org.dosetrim.internal.checks.DroppedRows;
import org.dosetrim.internal.checks.FitChecks;
import org.dosetrim.internal.crossfit.CrossFitOptions;
import org.dosetrim.internal.crossfit.Crossed;
import org.dosetrim.internal.crossfit.Frame;
import org.dosetrim.internal.crossfit.Memory;
import org.dosetrim.internal.crossfit.Role;
import org.dosetrim.internal.crossfit.Roles;
import org.dosetrim.internal.crossfit.Simulation;
import org.dosetrim.internal.crossfit.ValueFault;
import org.dosetrim.internal.crossfit.Variable;
import org.dosetrim.internal.doses.Labels;
import org.dosetrim.internal.fitting.CrossFit;
import org.dosetrim.internal.fitting.FoldModels;
import org.dosetrim.internal.fitting.StepFitter;
import org.dosetrim.internal.formula.Comparison;
import org.dosetrim.internal.formula.Formula;
import org.dosetrim.internal.handover.Scratch;
import org.dosetrim.internal.io.ArrowRows;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.passes.LocalRunner;
import org.dosetrim.internal.passes.Meter;
import org.dosetrim.internal.passes.RowSource;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/** A cross-fit, and the calls that prepare its data frame. */
final class FittingCalls {
  private FittingCalls() {}

  static Map<String, Object> roles(Value call) {
    call.withKeys(
        Stream.concat(Stream.of("columns", "omitted", "dot"), Roles.ARGUMENTS.stream())
            .toArray(String[]::new));
    Roles roles = Roles.resolve(call.get("columns").texts(), call);
    return Value.map(
        "named",
        roles.named(),
        "covariates",
        roles.covariates(),
        "fixed_effects",
        roles.unitColumns(),
        "crossed",
        roles.fixedEffects());
  }

  static Map<String, Object> formula(Value call) {
    call.withKeys("argument", "formula", "columns", "own_functions", "given");
    return new Formula(
            call.get("columns").texts(),
            call.get("own_functions").texts(),
            call.get("given").texts())
        .read(call.get("argument").text(), call.get("formula").text());
  }

  static Map<String, Object> comparison(Value call) {
    call.withKeys("column", "labels", "constants", "by_order");
    Comparison.check(
        call.get("column").text(),
        call.get("labels").orElse(null, Value::texts),
        call.get("constants").items(),
        call.get("by_order").flag());
    return Map.of();
  }

  /**
   * Writes the nuisances to the "target", and gives their header. The wrapper is asked to fit the
   * steps whose "learners" it names. With "for_more_rows", the target gets the models instead.
   */
  static Map<String, Object> crossFit(Value call, Caller caller) {
    call.withKeys(
        "path",
        "target",
        "variables",
        "options",
        "settings",
        "question",
        "learners",
        "exchange",
        "notices",
        "for_more_rows");
    CrossFitOptions options = CrossFitOptions.decode(call.get("options"));
    Target question =
        call.get("question").orElse(Target.CURVE, value -> value.constant(Target.class));
    Function<Labels, Settings> settings =
        labels -> Setting.decode(call.get("settings").members(), labels);
    try (CrossFit job = new CrossFit(frame(call), options, settings, question, caller);
        WrapperFitter wrapper = new WrapperFitter(job, caller, call.get("exchange").path())) {
      job.note(0, FitChecks.ofSources(job.plan, sources(call)));
      wrapper.exchangeNotices(call.get("notices"));
      Map<String, StepFitter> own = new HashMap<>();
      call.get("learners").texts().forEach(argument -> own.put(argument, wrapper));
      RowSource rows = job.run(own);
      wrapper.raiseNotices();
      Path target = call.get("target").path();
      if (call.get("for_more_rows").flag()) {
        return writeModels(job, target);
      }
      ArrowRows.write(new LocalRunner(rows, 1, Meter.SILENT), target);
      return ArrowRows.store(target, true).open(null, Meter.SILENT, NuisanceCalls::audit);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Gives the header, with what it takes to turn further rows into the same numbers. */
  private static Map<String, Object> writeModels(CrossFit job, Path target) throws IOException {
    FoldModels models = job.models();
    try (ObjectOutputStream stream =
        new ObjectOutputStream(new BufferedOutputStream(Files.newOutputStream(target)))) {
      stream.writeObject(models);
    }
    Map<String, Object> reply = NuisanceCalls.header(models.layout(), job.plan.frame.rows());
    reply.putAll(
        Value.map(
            "learner_columns", job.plan.covariates.forLearners(),
            "sources", job.plan.covariates.sources(),
            "outcome_labels", job.plan.frame.outcome().labels()));
    return reply;
  }

  private static Frame frame(Value call) {
    Stream<String> keys =
        Stream.concat(
            Stream.of(Role.values()).map(Text::name),
            Stream.of("covariates", "fixed_effects", "crossed", "sources"));
    Value variables = call.get("variables").withKeys(keys.toArray(String[]::new));
    try (TableReader table = TableReader.open(call.get("path").path())) {
      List<Value> covariates = variables.get("covariates").items();
      new Memory(table.rows(), covariates.size()).check();
      Function<Value, Variable> read = variable -> variable(variable, table);
      return Frame.of(
          role -> variables.get(Text.name(role)).orElse(null, read),
          covariates.stream().map(read).toList(),
          Crossed.of(
              variables.get("crossed").texts(),
              variables.get("fixed_effects").items().stream().map(read).toList()));
    }
  }

  private static List<Variable> sources(Value call) {
    try (TableReader table = TableReader.open(call.get("path").path())) {
      return call.get("variables").get("sources").items().stream()
          .map(each -> variable(each, table))
          .toList();
    }
  }

  private static Variable variable(Value given, TableReader table) {
    given.withKeys("name", "kind", "type", "labels", "field", "codes", "code_labels");
    List<Value> codes = given.get("codes").items();
    List<String> names = given.get("code_labels").texts();
    List<String> labels = given.get("labels").texts();
    Map<Double, String> valueLabels = new HashMap<>();
    for (int i = 0; i < codes.size(); i++) {
      Value code = codes.get(i);
      double value = code.raw() instanceof String text ? labels.indexOf(text) : code.number() + 0.0;
      valueLabels.put(value, names.get(i));
    }
    return new Variable(
        given.get("name").text(),
        given.get("kind").constant(Variable.Kind.class),
        given.get("type").orElse(null, Value::text),
        labels,
        valueLabels,
        Scratch.read(table, given.get("field").text(), 1));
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

  /** R finds it in a Surv object. */
  static Map<String, Object> refuseDelayedEntry(Value call) {
    call.withKeys();
    throw new InputException(Text.DELAYED_ENTRY);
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
