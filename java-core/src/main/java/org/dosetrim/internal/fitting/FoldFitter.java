package org.dosetrim.internal.fitting;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.dosetrim.Learner;
import org.dosetrim.Progress;
import org.dosetrim.internal.crossfit.Folds;
import org.dosetrim.internal.crossfit.Memory;
import org.dosetrim.internal.crossfit.Step;
import org.dosetrim.internal.learner.Cells;
import org.dosetrim.internal.learner.GridModel;
import org.dosetrim.internal.learner.Inputs;
import org.dosetrim.internal.learner.TrainingRows;
import org.dosetrim.internal.learner.Workers;
import org.dosetrim.internal.math.RowSets;
import org.dosetrim.internal.passes.Meter;
import org.dosetrim.internal.text.Limits;

/** Runs a {@link Learner} in this JVM, on several folds at once. */
final class FoldFitter implements StepFitter {
  private final CrossFit job;
  private final List<Folds> draws;
  private final int folds;
  private final Workers workers;
  private final Function<Step, double[]> weightsOf;
  private final Function<TrainingRows, GridModel> learn;

  /** Those of the last step, which the next shares if it has the same weights and inputs. */
  private List<Cells> cells;

  private double[] lastWeights;
  private Inputs inputs;

  FoldFitter(
      CrossFit job,
      Workers workers,
      Function<Step, double[]> weightsOf,
      Function<TrainingRows, GridModel> learn) {
    this.job = job;
    this.draws = job.plan.draws;
    this.folds = draws.get(0).count();
    this.workers = workers;
    this.weightsOf = weightsOf;
    this.learn = learn;
  }

  @Override
  public Predictions fit(Step step, StepRows rows, double[][] targets, Progress progress) {
    double[] weights = weightsOf.apply(step);
    if (weights != lastWeights || rows.inputs != inputs) {
      inputs = rows.inputs;
      cells = draws.stream().map(draw -> rows.cells(draw, weights)).toList();
      lastWeights = weights;
    }
    Meter meter = new Meter(progress, "", (long) draws.size() * folds);
    List<GridModel> models =
        workers.map(
            draws.size() * folds,
            place -> {
              TrainingRows training =
                  new TrainingRows(
                      inputs,
                      rows.names.size(),
                      Learner.Family.valueOf(step.family().name()),
                      rows.learnt(targets[place / folds]),
                      cells.get(place / folds),
                      place % folds,
                      job.options.seed() * Limits.REPEATS * Limits.KERNEL_FOLDS + place);
              GridModel model = training.trivialModel().orElseGet(() -> learn.apply(training));
              meter.advance(1);
              return model;
            });
    return step.predictAt() == Step.PredictAt.GRID
        ? overGrid(models, rows)
        : atOwnRows(models, rows);
  }

  private Predictions atOwnRows(List<GridModel> models, StepRows ofStep) {
    int rows = ofStep.count();
    double[][] byDraw = new double[draws.size()][rows];
    for (int first = 0; first < rows; first += Memory.BATCH_ROWS) {
      int count = Math.min(Memory.BATCH_ROWS, rows - first);
      for (Batch batch : predict(models, ofStep, new double[1][0], first, count)) {
        for (int i = 0; i < batch.rows().length; i++) {
          byDraw[batch.draw()][batch.rows()[i]] = batch.byNode()[0][i];
        }
      }
    }
    return Predictions.ofDraws(byDraw, models);
  }

  private Predictions overGrid(List<GridModel> models, StepRows ofStep) {
    int width = job.nodes.length;
    Rows mean =
        (first, count, out) -> {
          Arrays.fill(out, 0, count * width, 0);
          double share = 1.0 / draws.size();
          for (Batch batch : predict(models, ofStep, job.nodes, first, count)) {
            for (int i = 0; i < batch.rows().length; i++) {
              int start = (batch.rows()[i] - first) * width;
              for (int node = 0; node < width; node++) {
                out[start + node] += share * batch.byNode()[node][i];
              }
            }
          }
        };
    return new Predictions(width, mean, null, models);
  }

  /** One model's predictions for some rows of its own fold. */
  private record Batch(int draw, int[] rows, double[][] byNode) {}

  private List<Batch> predict(
      List<GridModel> models, StepRows ofStep, double[][] nodes, int first, int count) {
    int width = ofStep.names.size() - nodes[0].length;
    return workers.map(
        models.size(),
        place -> {
          int[] outer = draws.get(place / folds).outer();
          int[] rows = RowSets.where(count, i -> outer[ofStep.subject(first + i)] == place % folds);
          Arrays.setAll(rows, i -> first + rows[i]);
          double[][] byNode =
              rows.length == 0
                  ? null
                  : models.get(place).overNodes(ofStep.columns(width, rows), rows.length, nodes);
          return new Batch(place / folds, rows, byNode);
        });
  }
}
