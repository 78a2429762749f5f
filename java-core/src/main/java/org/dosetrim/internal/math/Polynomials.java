package org.dosetrim.internal.math;

/**
 * Terms whose weights are vectors of polynomials: where each one's coefficients start, and its x.
 */
public final class Polynomials {
  public int[] start = {};
  public double[] x = {};
  public int count;

  public void resize(int terms) {
    count = terms;
    if (terms > x.length) {
      start = new int[2 * terms];
      x = new double[2 * terms];
    }
  }
}
