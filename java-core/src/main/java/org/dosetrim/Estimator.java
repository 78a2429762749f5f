package org.dosetrim;

/** Which of the paper's estimators to compute. */
public enum Estimator {
  /** Theorem 1: the ratio of two one-step estimators. */
  TRIMMED,
  /** The usual doubly robust estimator, for the whole population. */
  UNTRIMMED,
  /** The mean prediction among subjects above the threshold. It has no standard error. */
  PLUGIN,
  /** The untrimmed values, averaged over subjects above the threshold. */
  DR_SUBSET,
  /** The appendix's one-step estimator of the ratio itself. */
  RATIO_EIF
}
