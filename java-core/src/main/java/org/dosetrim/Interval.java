package org.dosetrim;

/** The distribution behind intervals, bands and p-values. */
public enum Interval {
  /** The normal, as in the paper. */
  NORMAL,
  /**
   * Student's, with fewer degrees of freedom where a few subjects or clusters carry the variance.
   */
  T
}
