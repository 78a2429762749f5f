package org.dosetrim.internal.fitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.internal.crossfit.CrossFitPlan;
import org.dosetrim.internal.crossfit.Step;
import org.dosetrim.internal.crossfit.Variable;
import org.dosetrim.internal.learner.GridModel;
import org.dosetrim.internal.learner.Workers;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.RowSets;
import org.dosetrim.internal.panel.Category;

/**
 * A trend's bias is the mean product of the errors of the dose's model and the outcome's. Where the
 * rows are too few for a pattern, what the two find of it changes from fold to fold, and changes
 * together. The jackknife's covariance over the folds measures that part of the bias.
 */
final class SharedError {
  private static final int MAX_SUBJECTS = 2000;
  private static final int MAX_MODELS = 20;

  /** A covariance counts if it is this many of its own standard errors from zero. */
  private static final double CLEAR = 3;

  /**
   * One step's, by subject. Those of a hazard are summed over the subject's periods.
   *
   * @param deviations for each model, its prediction less the mean of its draw's
   */
  private record Errors(double[][] deviations, double[] residuals) {}

  private final CrossFitPlan plan;
  private final Workers workers;
  private final int folds;
  private final int[] subjects;
  private final Category clusters;
  private final List<Errors> ofDose = new ArrayList<>();
  private final List<Errors> ofOutcome = new ArrayList<>();

  SharedError(CrossFitPlan plan, Workers workers) {
    this.plan = plan;
    this.workers = workers;
    folds = plan.draws.get(0).count();
    subjects = RowSets.atMost(RowSets.all(plan.frame.rows()), MAX_SUBJECTS, 0);
    Variable cluster = plan.frame.cluster();
    clusters =
        Category.of(
            Matrices.vector(
                subjects.length, i -> cluster == null ? i : cluster.values()[subjects[i]]));
  }

  /** The dose's steps come first. If they found only lines, nothing is intricate. */
  void add(Step step, StepRows ofStep, List<GridModel> models) {
    boolean counts =
        switch (step.predictAt()) {
          case COVARIATES ->
              step.residualOf() == null && models.stream().anyMatch(GridModel::bends);
          case GRID -> !ofDose.isEmpty();
          case OWN_DOSE -> false;
        };
    // Fixed effects take out errors that are the same throughout a unit, which this would count.
    if (!counts || !plan.panel.names().isEmpty()) {
      return;
    }
    int each = step.rowsEach();
    int[] places = RowSets.where(subjects.length * each, k -> step.weights()[row(k, each)] > 0);
    int[] rows = Arrays.stream(places).map(k -> row(k, each)).toArray();
    double[][] columns = ofStep.columns(ofStep.names.size(), rows);
    int together = Math.min(folds, MAX_MODELS);
    int count = together * Math.min(plan.draws.size(), MAX_MODELS / together);
    List<double[]> predictions =
        workers.map(count, k -> models.get(k).predict(columns, rows.length));
    double[][] deviations = new double[count][subjects.length];
    double[] residuals = new double[subjects.length];
    for (int i = 0; i < rows.length; i++) {
      int subject = places[i] / each;
      for (int model = 0; model < count; model++) {
        for (int other = 0; other < together; other++) {
          double theirs = predictions.get(model - model % together + other)[i];
          deviations[model][subject] += (predictions.get(model)[i] - theirs) / together;
        }
      }
      int own = plan.draws.get(0).outer()[subjects[subject]] % together;
      residuals[subject] += step.target()[rows[i]] - predictions.get(own)[i];
    }
    (step.predictAt() == Step.PredictAt.GRID ? ofOutcome : ofDose)
        .add(new Errors(deviations, residuals));
  }

  private int row(int place, int each) {
    return subjects[place / each] * each + place % each;
  }

  /** The largest that is clear, in standard errors of a trend. It is 0 if none is. */
  double inStandardErrors() {
    return ofDose.stream()
        .flatMap(dose -> ofOutcome.stream().map(outcome -> of(dose, outcome)))
        .reduce(0.0, Math::max);
  }

  private double of(Errors dose, Errors outcome) {
    double[] weights = RowSets.pick(plan.frame.learnerWeights(), subjects);
    int count = dose.deviations.length;
    int together = Math.min(folds, MAX_MODELS);
    double scale = Math.pow(folds - 1, 2) / folds * together / (together - 1) / count;
    double[] shared =
        Matrices.vector(
            subjects.length,
            i ->
                scale
                    * weights[i]
                    * IntStream.range(0, count)
                        .mapToDouble(k -> dose.deviations[k][i] * outcome.deviations[k][i])
                        .sum());
    double[] scores =
        Matrices.product(weights, Matrices.product(dose.residuals, outcome.residuals));
    double error = clusters.errorOfSum(scores, (double) subjects.length / plan.frame.rows());
    double sum = Math.abs(Matrices.sum(shared));
    return sum > CLEAR * Math.sqrt(clusters.squaredSums(shared)) ? sum / error : 0;
  }
}
