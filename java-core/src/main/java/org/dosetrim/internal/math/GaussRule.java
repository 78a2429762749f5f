package org.dosetrim.internal.math;

import java.io.Serializable;
import java.util.Arrays;

/** Gauss-Legendre nodes on [-1, 1], and the polynomials that interpolate through them. */
public final class GaussRule implements Serializable {
  public final int size;
  public final double[] nodes;

  /** They sum to 1. */
  public final double[] weights;

  /** The power-series coefficients of each node's Lagrange polynomial. */
  private final double[][] basis;

  private final double[] leadingPerWeight;

  public GaussRule(int size) {
    this.size = size;
    nodes = new double[size];
    weights = new double[size];
    for (int q = 0; q < size; q++) {
      double x = -StrictMath.cos(Math.PI * (q + 0.75) / (size + 0.5));
      double slope = 0;
      for (int newtonStep = 0; newtonStep < 8; newtonStep++) {
        double value = x;
        double previous = 1;
        for (int degree = 2; degree <= size; degree++) {
          double next = ((2 * degree - 1) * x * value - (degree - 1) * previous) / degree;
          previous = value;
          value = next;
        }
        slope = size * (x * value - previous) / (x * x - 1);
        x -= value / slope;
      }
      nodes[q] = x;
      weights[q] = 1 / ((1 - x * x) * slope * slope);
    }
    basis = lagrangeBasis(nodes);
    leadingPerWeight = new double[size];
    Arrays.setAll(leadingPerWeight, q -> basis[q][size - 1] / weights[q]);
  }

  /** The coefficients, lowest power first, of the polynomial that is 1 at each node alone. */
  public static double[][] lagrangeBasis(double[] nodes) {
    double[][] basis = new double[nodes.length][nodes.length];
    for (int q = 0; q < nodes.length; q++) {
      basis[q][0] = 1;
      for (int other = 0; other < nodes.length; other++) {
        for (int k = nodes.length - 1; other != q && k >= 0; k--) {
          double lower = k == 0 ? 0 : basis[q][k - 1];
          basis[q][k] = (lower - nodes[other] * basis[q][k]) / (nodes[q] - nodes[other]);
        }
      }
    }
    return basis;
  }

  /**
   * Shares a mass at x among the nodes by interpolation, each share divided by its node's weight.
   */
  public void relativeMasses(double x, double mass, double[] out) {
    // A Lagrange polynomial is a multiple of the product of the distances to the other nodes.
    double before = mass;
    for (int node = 0; node < size; node++) {
      out[node] = before * leadingPerWeight[node];
      before *= x - nodes[node];
    }
    double after = 1;
    for (int node = size - 1; node >= 0; node--) {
      out[node] *= after;
      after *= x - nodes[node];
    }
  }

  /**
   * The mass to put on a node so that the nodes together have the given power moments, which begin
   * at {@code offset}.
   */
  public double massAt(int node, double[] moments, int offset) {
    double[] coefficients = basis[node];
    double mass = 0;
    for (int k = 0; k < size; k++) {
      mass += coefficients[k] * moments[offset + k];
    }
    return mass;
  }
}
