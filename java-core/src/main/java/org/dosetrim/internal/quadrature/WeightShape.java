package org.dosetrim.internal.quadrature;

/**
 * Which weights over doses a score needs. Under {@code debias} the first two take their other form.
 */
public enum WeightShape {
  /** L: the kernel K, or the equivalent kernel of a local quadratic. */
  LEVEL(false, false),
  /** D: K z, or the equivalent kernel for the slope of a local cubic. */
  SLOPE(true, false),
  LEVEL_TIMES_Z(false, true),
  SLOPE_TIMES_Z(true, true);

  private final boolean slope;
  private final boolean timesZ;

  WeightShape(boolean slope, boolean timesZ) {
    this.slope = slope;
    this.timesZ = timesZ;
  }

  /** The values of INT W z^j du, from j = 0, that fix a polynomial factor of the kernel. */
  double[] moments(boolean debias) {
    return !debias ? new double[] {1} : slope ? new double[] {0, 1, 0, 0} : new double[] {1, 0, 0};
  }

  /** The power of z that then multiplies it. */
  int power(boolean debias) {
    return (slope && !debias ? 1 : 0) + (timesZ ? 1 : 0);
  }
}
