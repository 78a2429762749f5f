package org.dosetrim.internal.score;

/**
 * One subject's values at the dose A that they received. Those of the indicator take the index of a
 * threshold. S' and 1 / pi are zero for a subject who has no weight or whose dose is off the grid.
 */
public interface OwnDose {
  /** Y, less the mean outcome. */
  double outcome();

  /** mu(X, A), less the mean outcome. */
  double mu();

  /** 1 / pi(A | X). Where outcomes can be missing, it is multiplied by seen / (1 - q). */
  double inverseDensity();

  /** 1 / pi(A | X), times the subjects that the outcome stands for. It enters no estimate. */
  double seenPerDensity();

  /** All the doses where they share one threshold, and otherwise 1. */
  int dosesPerThreshold();

  /** The z for which S = Phi(z). */
  double z(int threshold);

  /** phi(z). */
  double phi(int threshold);

  double s(int threshold);

  /** S' = dS / dpi. */
  double sPrime(int threshold);
}
