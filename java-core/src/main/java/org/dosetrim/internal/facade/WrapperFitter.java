package org.dosetrim.internal.facade;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dosetrim.Progress;
import org.dosetrim.internal.arrow.Column;
import org.dosetrim.internal.arrow.TableReader;
import org.dosetrim.internal.crossfit.CrossFitPlan;
import org.dosetrim.internal.crossfit.Step;
import org.dosetrim.internal.fitting.CrossFit;
import org.dosetrim.internal.fitting.StepFitter;
import org.dosetrim.internal.fitting.StepRows;
import org.dosetrim.internal.handover.Scratch;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.text.Value;

/**
 * Has R or Python fit a step with the user's own learner. The step's rows go out in one file, and
 * its predictions come back in another.
 */
final class WrapperFitter implements StepFitter, AutoCloseable {
  private final CrossFit job;
  private final Caller caller;
  private final Path exchange;
  private final List<TableReader> answers = new ArrayList<>();

  /** How many of the job's notices the wrapper knows. */
  private int known;

  WrapperFitter(CrossFit job, Caller caller, Path exchange) {
    this.job = job;
    this.caller = caller;
    this.exchange = exchange;
  }

  /** Takes those that the wrapper raised before the call, and gives it those about the data. */
  void exchangeNotices(Value earlier) {
    take(earlier);
    raiseNotices();
  }

  private void take(Value notices) {
    int before = job.notices().size();
    job.note(known, Notice.decode(notices, new Value("sentences", null)));
    known += job.notices().size() - before;
  }

  /** The user sees them at once, even if a learner is slow or then fails. */
  void raiseNotices() {
    List<Notice> fresh = job.notices().subList(known, job.notices().size());
    known += fresh.size();
    if (!fresh.isEmpty()) {
      caller.ask(Map.of("notices", Notice.encode(fresh)));
    }
  }

  @Override
  public Predictions fit(Step step, StepRows rows, double[][] targets, Progress progress) {
    Value answer = caller.ask(Map.of("step", describe(step, rows, targets)));
    take(answer.get("notices"));
    TableReader table = TableReader.open(answer.get("path").path());
    answers.add(table);
    int width = answer.get("width").count();
    Column mean = table.lists("mean", width);
    double[][] byDraw = new double[targets.length][];
    Arrays.setAll(byDraw, draw -> Scratch.read(table, "draw" + draw, 1));
    return new Predictions(
        width, (first, count, out) -> mean.read(first, count, out, 0), byDraw, List.of());
  }

  private Map<String, Object> describe(Step step, StepRows ofStep, double[][] targets) {
    CrossFitPlan plan = job.plan;
    Scratch rows = new Scratch(ofStep.count());
    rows.add("weights", step.weights());
    Optional.ofNullable(ofStep.clusters()).ifPresent(clusters -> rows.add("cluster", clusters));
    for (int draw = 0; draw < targets.length; draw++) {
      rows.add("target" + draw, targets[draw]);
      rows.add("fold" + draw, ofStep.repeated(plan.draws.get(draw).countedFromOne()));
    }
    rows.addStruct("x", ofStep.names, ofStep.columns());
    int folds = plan.draws.get(0).count();
    return Value.map(
        "argument",
        step.argument(),
        "family",
        step.family(),
        "table",
        rows.write(exchange),
        "names",
        ofStep.names,
        "covariates",
        ofStep.covariates,
        "nodes",
        step.predictAt() == Step.PredictAt.GRID ? List.of(job.nodes) : null,
        "levels",
        plan.layout.grid().size(),
        "treatment_name",
        plan.layout.treatmentName(),
        "draws",
        targets.length,
        "folds",
        folds,
        "seed",
        Math.floorMod(job.options.seed(), 1 << 30),
        "workers",
        Math.min(job.options.workers().orElse(1), folds * targets.length),
        "ends_at",
        job.endOfStretch());
  }

  @Override
  public void close() {
    answers.forEach(TableReader::close);
  }
}
