package org.dosetrim.internal.score;

import java.io.Serializable;
import java.util.Set;
import org.dosetrim.internal.quadrature.WeightShape;

/**
 * An estimator: the moments that it takes from each subject, and the estimate and gradient that
 * follow from their means. The defaults are those of a ratio of two means from Theorem 1.
 */
public interface Score extends Serializable {
  Trimming trimming();

  /** The moments whose means it needs. */
  default Set<Moment> moments() {
    return Set.of(Moment.NUM, Moment.DEN, Moment.OUTCOME_WEIGHT);
  }

  /** Writes one subject's moments at every dose. */
  void score(SubjectTerms subject, MomentValues out);

  /** After {@link #score}, writes the plug-in parts of NUM and DEN. */
  void addPluginParts(SubjectTerms subject, MomentValues out);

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

  /**
   * For an estimate of change within one kernel, the mean outcome there, less the overall mean. It
   * is NaN for other estimates.
   */
  default double meanInKernel(Means means) {
    return Double.NaN;
  }

  default double retained(Means means) {
    return means.of(Moment.DEN);
  }

  /** The doses at which it needs a subject's terms: those of the table, and then any others. */
  default double[] evaluatedDoses(double[] doses) {
    return doses;
  }

  /** The weights that it needs at one of those doses. Those of the shape LEVEL come first. */
  default WeightShape shape(int evaluated) {
    return WeightShape.LEVEL;
  }

  /** How far a subject is in a dose's population, given how far they are kept at each dose. */
  default double membership(double[] kept, int dose) {
    return kept[dose];
  }

  /** Whether 1 / pi enters with no indicator to vanish where pi does. */
  default boolean needsPositiveDensities() {
    return false;
  }
}
