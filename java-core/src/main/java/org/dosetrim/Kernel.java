package org.dosetrim;

/** The shape that smooths over doses. */
public enum Kernel {
  /** The normal density, whose standard deviation is the bandwidth. */
  GAUSSIAN,
  /** A parabola that reaches zero one bandwidth from the dose. */
  EPANECHNIKOV
}
