package org.dosetrim.internal.fitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.dosetrim.internal.crossfit.Covariates;
import org.dosetrim.internal.crossfit.Folds;
import org.dosetrim.internal.crossfit.Step;
import org.dosetrim.internal.learner.Cells;
import org.dosetrim.internal.learner.Inputs;
import org.dosetrim.internal.learner.Workers;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.RowSets;

/** The rows of a step: one for each subject, or for a hazard, one for each subject and period. */
public final class StepRows {
  private static final String PERIOD = "period";

  /** The covariates, any period, and the dose's columns if the step takes them. */
  public final List<String> names;

  /** How many of those come before the dose's. */
  public final int covariates;

  /** The rows that a learner in this JVM chooses from. */
  final Inputs inputs;

  private final Step step;
  private final Inputs ofSubjects;

  /** Which those are, or null for all. Most rows of a hazard have no weight, and need no room. */
  private final int[] learnt;

  StepRows(Step step, Inputs ofSubjects, Workers workers) {
    this.step = step;
    this.ofSubjects = ofSubjects;
    List<String> all = new ArrayList<>(ofSubjects.names);
    if (step.rowsEach() > 1) {
      all.add(ofSubjects.covariates, Covariates.unique(PERIOD, all));
    }
    covariates = ofSubjects.covariates + all.size() - ofSubjects.names.size();
    names = step.predictAt() == Step.PredictAt.COVARIATES ? all.subList(0, covariates) : all;
    learnt = step.periods() == null ? null : RowSets.where(count(), row -> step.weights()[row] > 0);
    inputs =
        learnt == null
            ? ofSubjects
            : new Inputs(
                    names,
                    List.of(columns(names.size(), learnt)),
                    covariates,
                    learnt(step.weights()),
                    learnt(clusters()),
                    workers)
                .ofSubjects(Arrays.stream(learnt).map(this::subject).toArray());
  }

  public int count() {
    return step.target().length;
  }

  int subject(int row) {
    return row / step.rowsEach();
  }

  /** The first few columns, at some rows. */
  double[][] columns(int width, int[] rows) {
    int[] subjects = Arrays.stream(rows).map(this::subject).toArray();
    int period = step.rowsEach() > 1 ? ofSubjects.covariates : width;
    double[][] columns = new double[width][];
    Arrays.setAll(
        columns,
        column ->
            column == period
                ? Matrices.vector(rows.length, i -> step.periods()[rows[i] % step.rowsEach()])
                : RowSets.pick(
                    ofSubjects.columns.get(column < period ? column : column - 1), subjects));
    return columns;
  }

  /** Every column, at every row. */
  public List<double[]> columns() {
    return step.rowsEach() == 1
        ? ofSubjects.columns.subList(0, names.size())
        : List.of(columns(names.size(), RowSets.all(count())));
  }

  /** Each row gets its subject's value. */
  public double[] repeated(double[] bySubject) {
    return Matrices.vector(count(), row -> bySubject[subject(row)]);
  }

  /** What a learner's own validation should keep whole. It is null where each row stands alone. */
  public double[] clusters() {
    if (ofSubjects.clusters != null) {
      return repeated(ofSubjects.clusters);
    }
    return step.periods() == null ? null : Matrices.vector(count(), this::subject);
  }

  /** Of a value for every row, those for {@link #inputs}. */
  double[] learnt(double[] values) {
    return learnt == null ? values : RowSets.pick(values, learnt);
  }

  /** The folds of the rows of {@link #inputs}. The weights are those of every row. */
  Cells cells(Folds draw, double[] weights) {
    UnaryOperator<int[]> ofRows =
        folds ->
            learnt == null
                ? folds
                : Arrays.stream(learnt).map(row -> folds[subject(row)]).toArray();
    return new Cells(
        draw.count(), ofRows.apply(draw.outer()), ofRows.apply(draw.inner()), learnt(weights));
  }
}
