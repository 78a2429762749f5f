package org.dosetrim.internal.crossfit;

/**
 * One model of a cross-fit. For each fold, a wrapper fits the learner to the other folds' rows and
 * predicts that fold. Steps run in order, and those that share a name give one column each.
 *
 * @param learner "outcome", "treatment" or "variance": the argument that holds the learner
 * @param weights for each row; those with none are left out of the fit
 * @param residualOf null, or an earlier step. The learner is then fitted to the square of the
 *     target less that step's predictions
 */
public record Step(
    String name,
    String learner,
    Family family,
    double[] target,
    double[] weights,
    String residualOf,
    PredictAt predictAt) {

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
    /** The dose's columns too: the subject's own to fit, and each node's to predict. */
    GRID
  }

  /** A model of the treatment, from the covariates. */
  static Step ofTreatment(String name, Family family, double[] target, double[] weights) {
    return new Step(name, "treatment", family, target, weights, null, PredictAt.COVARIATES);
  }
}
