package org.dosetrim.internal.fitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.dosetrim.InputException;
import org.dosetrim.Learner;
import org.dosetrim.Progress;
import org.dosetrim.Settings;
import org.dosetrim.internal.checks.FitChecks;
import org.dosetrim.internal.checks.OutcomeFitChecks;
import org.dosetrim.internal.checks.Verdict;
import org.dosetrim.internal.crossfit.CrossFitOptions;
import org.dosetrim.internal.crossfit.CrossFitPlan;
import org.dosetrim.internal.crossfit.Frame;
import org.dosetrim.internal.crossfit.Memory;
import org.dosetrim.internal.crossfit.OwnDensities;
import org.dosetrim.internal.crossfit.Recipe;
import org.dosetrim.internal.crossfit.Step;
import org.dosetrim.internal.crossfit.Subset;
import org.dosetrim.internal.crossfit.Variable;
import org.dosetrim.internal.doses.Labels;
import org.dosetrim.internal.learner.DefaultLearner;
import org.dosetrim.internal.learner.GridModel;
import org.dosetrim.internal.learner.Inputs;
import org.dosetrim.internal.learner.Workers;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.passes.Meter;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.RowSource;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Text;

/**
 * A cross-fit, from columns to nuisances. Making one checks the data; {@link #run} then gives each
 * step to its learner. It must stay open until its rows have been read.
 */
public final class CrossFit implements AutoCloseable {
  /** How long the step over the grid takes, where the others and the last predictions take 1. */
  private static final int GRID_COST = 2;

  public final CrossFitPlan plan;
  public final CrossFitOptions options;

  /** By whether they show the doses of a row's unit. */
  private final Map<Boolean, Inputs> inputs = new HashMap<>();

  /** The dose's columns at each node of the grid, and then at the recipe's extra ones. */
  public final double[][] nodes;

  private final Progress progress;
  private final Workers workers;
  private final Workers ownWorkers;
  private final List<Notice> notices;
  private final List<FoldModels.OfStep> fitted = new ArrayList<>();
  private double minSd;
  private int cost;

  /**
   * Whatever is wrong with the data, or with the settings of the estimate that is to follow, is
   * refused here.
   *
   * @param settingsFor reads those settings, which may name the dose's levels
   */
  public CrossFit(
      Frame given,
      CrossFitOptions options,
      Function<Labels, Settings> settingsFor,
      Target target,
      Progress progress) {
    this.options = options;
    this.progress = progress;
    plan = plan(new Subset(given), options);
    Settings settings = settingsFor.apply(plan.layout.space().labels());
    plan.check(settings, target);
    notices = new ArrayList<>(Verdict.bearingOn(target, settings, FitChecks.ofPlan(plan, options)));

    Memory memory = plan.memory;
    int cores = Runtime.getRuntime().availableProcessors();
    int threads =
        options.workers().orElse(Objects.requireNonNullElse(Setting.THREADS.in(settings), cores));
    workers = new Workers(memory.threads(threads), progress);
    ownWorkers = new Workers(memory.threads(options.workers().orElse(1)), progress);

    nodes =
        DoubleStream.concat(
                Arrays.stream(plan.layout.grid().nodes()),
                plan.recipe.extraNodes().values().stream().mapToDouble(dose -> dose))
            .mapToObj(
                dose ->
                    plan.doseColumns.values().stream()
                        .mapToDouble(each -> each.applyAsDouble(dose))
                        .toArray())
            .toArray(double[][]::new);
  }

  private static CrossFitPlan plan(Subset subset, CrossFitOptions options) {
    try {
      return new CrossFitPlan(subset, options);
    } catch (InputException e) {
      throw subset.renumbered(e);
    }
  }

  /** The columns of a step's learner, and any that only later steps get. */
  private Inputs inputs(Step step) {
    return inputs.computeIfAbsent(
        step.offset() == null || step.offset().showsDoses(), this::makeInputs);
  }

  private Inputs makeInputs(boolean withDoses) {
    Map<String, double[]> columns = plan.learnerColumns(withDoses);
    int covariates = columns.size();
    // With the doses of a unit's other rows, a search that told the units apart could work out the
    // row's own. That would fail wildly on a new unit.
    Set<String> ofOthers = new HashSet<>(columns.keySet());
    ofOthers.removeAll(plan.learnerColumns(false).keySet());
    double[] doses = plan.layout.space().working(plan.frame.treatment().values());
    plan.doseColumns.forEach(
        (name, column) -> columns.put(name, Arrays.stream(doses).map(column).toArray()));
    Variable cluster = plan.frame.cluster();
    double[] clusters = cluster == null ? null : cluster.values();
    return new Inputs(
            List.copyOf(columns.keySet()),
            List.copyOf(columns.values()),
            covariates,
            plan.frame.learnerWeights(),
            clusters,
            workers)
        .hiding(ofOthers);
  }

  /** Those so far. They are kept with the nuisances. */
  public List<Notice> notices() {
    return List.copyOf(notices);
  }

  /** Adds those of a wrapper's notices that are new, at a place in the list. */
  public void note(int place, List<Notice> more) {
    Set<String> known = new HashSet<>(Notice.texts(notices));
    notices.addAll(place, more.stream().filter(notice -> known.add(notice.text())).toList());
  }

  /** Runs a Java user's learner for the argument, such as "outcome_learner". */
  public StepFitter fitterOf(String argument, Learner learner) {
    return new FoldFitter(
        this, ownWorkers, Step::weights, rows -> OwnModel.fit(argument, learner, rows));
  }

  /** The fitters are by argument. Any other step gets the default learner. */
  public RowSource run(Map<String, StepFitter> own) {
    StepFitter byDefault =
        new FoldFitter(this, workers, Step::defaultWeights, new DefaultLearner()::fit);
    int rows = plan.frame.rows();
    StepColumns columns = new StepColumns(rows);
    Map<String, double[][]> byDraw = new HashMap<>();
    Map<String, StepFitter.OfSubjects> byName = new HashMap<>();
    Set<List<String>> learntByLevel = new LinkedHashSet<>();
    SharedError shared = new SharedError(plan, workers);
    for (Step step : plan.steps) {
      Progress ofStep = stretch("fitting the " + step.learner() + " learner", cost(step));
      StepRows stepRows = new StepRows(step, inputs(step), workers);
      StepFitter fitter = own.get(step.argument());
      if (fitter == null) {
        stepRows.inputs.prepare();
        fitter = byDefault;
      }
      StepFitter.Predictions predictions =
          fitter
              .fit(step, stepRows, targets(step, byDraw.remove(step.residualOf())), ofStep)
              .restored(step);
      learntByLevel.addAll(byLevel(predictions.models(), stepRows.names));
      if (fitter == byDefault) {
        shared.add(step, stepRows, predictions.models());
      }
      boolean overGrid = step.predictAt() == Step.PredictAt.GRID;
      fitted.add(new FoldModels.OfStep(step.name(), overGrid, predictions.models()));
      byName.put(step.name(), predictions.bySubject(step));
      if (!overGrid) {
        double[] mean = byName.get(step.name()).read(0, rows);
        columns.add(step.name(), mean);
        byDraw.put(step.name(), predictions.byDraw());
      }
    }
    learntByLevel.forEach(names -> notices.addAll(FitChecks.ofLevels(plan, names)));
    notices.addAll(FitChecks.ofSharedError(shared.inStandardErrors()));
    Map<Part, double[]> parts = finish(columns);
    Meter meter = new Meter(stretch("predicting at each dose", 1), "", rows);
    return new FittedRows(
        plan.layout.noting(notices(), List.of()),
        parts,
        plan.covariates.columns(),
        (first, count) ->
            plan.ofOutcome.finish(
                first, count, name -> byName.get(name).read(first, count), workers),
        meter);
  }

  /** The columns of each covariate that most of some models learnt value by value. */
  private static List<List<String>> byLevel(List<GridModel> models, List<String> names) {
    List<List<Integer>> all = models.stream().flatMap(model -> model.byLevel().stream()).toList();
    return all.stream()
        .filter(columns -> 2 * Collections.frequency(all, columns) > models.size())
        .map(columns -> columns.stream().map(names::get).toList())
        .toList();
  }

  /** For each draw: the step's own, or its squared residuals from that draw's means. */
  private double[][] targets(Step step, double[][] means) {
    double[] target = step.target();
    return means == null
        ? Collections.nCopies(plan.draws.size(), target).toArray(double[][]::new)
        : Matrices.matrix(
            means.length,
            target.length,
            (draw, row) -> Math.pow(target[row] - means[draw][row], 2));
  }

  private Map<Part, double[]> finish(StepColumns columns) {
    Recipe.Spread spread = plan.recipe.spread(columns::get, plan.modelled);

    minSd = spread.minSd();
    Map<Part, double[]> parts = columns.finish(plan.recipe, minSd);
    plan.adjustment.finish(parts, plan.modelled);
    notices.addAll(
        FitChecks.ofPredictions(spread, plan.adjustment.explained(parts, spread.explained())));
    notices.addAll(OutcomeFitChecks.ofPredictions(plan, options, columns::get));
    plan.frame.parts().forEach((part, column) -> parts.put(part, column.values()));
    parts.put(Part.FOLD, plan.draws.get(0).countedFromOne());
    if (plan.layout.has(Part.DENSITY_OBSERVED)) {
      parts.put(Part.DENSITY_OBSERVED, OwnDensities.averaged(plan, parts));
    }
    return parts;
  }

  /** After {@link #run}, with one draw. */
  public FoldModels models() {
    String remark =
        Text.fill("On Spark, the learners were fitted to %s of the rows.", plan.frame.rows());
    return new FoldModels(
        plan.layout.noting(notices(), List.of(remark)), List.copyOf(fitted), nodes, minSd);
  }

  private static int cost(Step step) {
    return step.predictAt() == Step.PredictAt.GRID ? GRID_COST : 1;
  }

  private double totalCost() {
    return 1 + plan.steps.stream().mapToInt(CrossFit::cost).sum();
  }

  /** The share of the job that is done once the present step is. */
  public double endOfStretch() {
    return cost / totalCost();
  }

  /** Begins the next stretch of the job, whose own progress it turns into that of the whole. */
  private Progress stretch(String activity, int length) {
    double total = totalCost();
    int before = cost;
    cost += length;
    progress.report(activity, before / total);
    return new Progress() {
      @Override
      public void report(String own, double fraction) {
        progress.report(activity, (before + length * fraction) / total);
      }

      @Override
      public boolean cancelled() {
        return progress.cancelled();
      }
    };
  }

  @Override
  public void close() {
    workers.close();
    ownWorkers.close();
  }
}
