package org.dosetrim;

/** How far the estimate at one dose can be trusted. Later releases may add constants. */
public enum Status {
  /** Nothing is known to be wrong. */
  OK,
  /** It rests on few subjects, clusters or events, or almost nobody is retained. */
  SPARSE,
  /** No subject is retained or carries weight, so there is no estimate. */
  NO_SUPPORT,
  /** No threshold trims as little as was asked, so there is no estimate. */
  NO_THRESHOLD,
  /**
   * Its kernel covers a heap of tied doses, or falls between the few values that the dose takes.
   */
  HEAPED,
  /** The share retained is far above 1, or a risk lies outside [0, 1]. */
  IMPLAUSIBLE,
  /** A mean is not positive, or for odds not below 1, so there is no ratio. */
  NO_RATIO,
  /** The smoother misses the curve near it or near the reference, as at a step or a peak. */
  MISFIT,
  /** The models or the weights have not fully adjusted for the covariates. */
  UNADJUSTED,
  /** The dose or the outcome holds what looks like a code for no answer. */
  MISCODED
}
