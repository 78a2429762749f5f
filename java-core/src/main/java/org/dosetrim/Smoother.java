package org.dosetrim;

/** How an estimate draws on the doses near its own. */
public enum Smoother {
  /** The paper's: a weighted average over nearby doses. */
  KERNEL,
  /**
   * An estimate at each of about forty levels of the dose, with a smoothing spline through them. It
   * suits counted, rounded and heaped doses too.
   */
  SPLINE
}
