package org.dosetrim.internal.score;

import java.io.Serializable;
import java.util.Set;

/**
 * What follows from the means of some moments: an estimate, its gradient, and the figures by which
 * it is judged. The defaults are those of a ratio of two means from Theorem 1.
 */
public interface Readout extends Serializable {
  Trimming trimming();

  /** The moments whose means it needs. */
  default Set<Moment> moments() {
    return Set.of(Moment.NUM, Moment.DEN, Moment.OUTCOME_WEIGHT);
  }

  default Linearisation linearise(Means means) {
    return Linearisation.ofRatio(means);
  }

  /** The estimate for the outcome itself, given that for the outcome less its mean. */
  default double uncentre(double estimate, double meanOutcome) {
    return estimate + meanOutcome;
  }

  /** The mean outcomes that an estimate is made of, which for a binary outcome are risks. */
  default double[] meanOutcomes(Means means, double estimate) {
    return new double[] {estimate};
  }

  /** The estimate's derivative in each of those means. For a ratio it is that of its logarithm. */
  default double[] slopesInMeans(Means means) {
    return new double[] {1};
  }

  /** For a slope, the mean outcome near its dose, less the overall mean. Otherwise it is NaN. */
  default double meanNearby(Means means) {
    return Double.NaN;
  }

  default double retained(Means means) {
    return means.of(Moment.DEN);
  }

  /** Whether NUM is the influence value itself, whose mean is zero. */
  default boolean givesInfluence() {
    return false;
  }

  /** The mean of the weights on the outcomes, if the models are right. */
  default double dueWeight(Means means) {
    return retained(means);
  }
}
