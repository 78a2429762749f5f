package org.dosetrim.internal.crossfit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dosetrim.internal.math.Matrices;

/**
 * One model of a cross-fit. For each fold, its learner is fitted to the other folds' rows and
 * predicts that fold. Steps run in order, and those that share a name give one column each.
 *
 * @param learner such as "outcome", for the argument `outcome_learner`
 * @param weights for each row; those with none are left out of the fit
 * @param defaultWeights those for the default learner
 * @param residualOf null, or an earlier step. The learner is then fitted to the square of the
 *     target less that step's predictions
 * @param offset null, or what has been taken off the target
 * @param periods null for a row for each subject. Otherwise each has a row for each of these
 *     values, which are one more column
 */
public record Step(
    String name,
    String learner,
    Family family,
    double[] target,
    double[] weights,
    double[] defaultWeights,
    String residualOf,
    PredictAt predictAt,
    Offset offset,
    double[] periods) {
  Step(
      String name,
      String learner,
      Family family,
      double[] target,
      double[] weights,
      double[] defaultWeights,
      String residualOf,
      PredictAt predictAt) {
    this(name, learner, family, target, weights, defaultWeights, residualOf, predictAt, null, null);
  }

  Step less(Offset taken) {
    double[] left = Matrices.vector(target.length, row -> target[row] - taken.values()[row]);
    return new Step(
        name,
        learner,
        family,
        left,
        weights,
        defaultWeights,
        residualOf,
        predictAt,
        taken,
        periods);
  }

  /** How many consecutive rows each subject has. */
  public int rowsEach() {
    return periods == null ? 1 : periods.length;
  }

  /** What the target is. A multinomial one is a level's place in the grid. */
  public enum Family {
    GAUSSIAN,
    BINOMIAL,
    MULTINOMIAL,
    VARIANCE
  }

  /** What the learner is given. */
  public enum PredictAt {
    /** The covariates alone. */
    COVARIATES,
    /** The columns of the subject's own dose too. */
    OWN_DOSE,
    /** The dose's columns too: the subject's own to fit, and each node's to predict. */
    GRID
  }

  /** The user's name for its learner. */
  public String argument() {
    return learner + "_learner";
  }

  /** A model of the treatment, from the covariates. */
  static Step ofTreatment(String name, Family family, double[] target, double[] weights) {
    return new Step(
        name, "treatment", family, target, weights, weights, null, PredictAt.COVARIATES);
  }

  /** 1 where a value is NaN, and otherwise 0. */
  static double[] whereMissing(double[] values) {
    return Arrays.stream(values).map(value -> Double.isNaN(value) ? 1 : 0).toArray();
  }

  /** Weights that leave out the rows whose target is NaN. */
  static double[] withoutMissing(double[] weights, double[] target) {
    return IntStream.range(0, weights.length)
        .mapToDouble(row -> Double.isNaN(target[row]) ? 0 : weights[row])
        .toArray();
  }

  /** A regressor's predicted probabilities may leave their range. */
  public static double[] clipped(double[] probabilities, double most) {
    return Arrays.stream(probabilities).map(p -> Math.max(0, Math.min(most, p))).toArray();
  }
}
