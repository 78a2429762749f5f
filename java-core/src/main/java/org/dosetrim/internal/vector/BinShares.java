package org.dosetrim.internal.vector;

import java.util.Arrays;
import org.dosetrim.internal.math.GaussRule;

/**
 * Shares a mass among the eight bins around it by Lagrange interpolation. Summing a smooth function
 * over the bins then gives its value at the mass's own place.
 */
public final class BinShares {
  public static final int COUNT = 8;

  /** How many of them come before the bin just below the place. */
  public static final int BEFORE = COUNT / 2 - 1;

  /** The shares as polynomials in the distance past that bin: by power, then by bin. */
  static final double[] POLYNOMIALS = polynomials();

  private BinShares() {}

  private static double[] polynomials() {
    double[] bins = new double[COUNT];
    Arrays.setAll(bins, bin -> bin - BEFORE);
    double[][] basis = GaussRule.lagrangeBasis(bins);
    double[] coefficients = new double[COUNT * COUNT];
    Arrays.setAll(coefficients, i -> basis[i % COUNT][i / COUNT]);
    return coefficients;
  }

  /** Fills in the shares for a place, counted in bins, and gives the first of their bins. */
  public static int around(double place, double[] shares) {
    int below = (int) place;
    double x = place - below;
    // Each share is the product of the distances to the other seven bins, taken in mirrored pairs.
    double inner = x * (x - 1);
    double near = inner * (inner - 2);
    double far = (inner - 6) * (inner - 12);
    double first = near * (inner - 6) * (1.0 / 5040);
    double second = near * (inner - 12) * (1.0 / 720);
    double third = far * inner * (1.0 / 240);
    double fourth = far * (inner - 2) * (1.0 / 144);
    shares[0] = -first * (x - 4);
    shares[1] = second * (x - 3);
    shares[2] = -third * (x - 2);
    shares[3] = fourth * (x - 1);
    shares[4] = -fourth * x;
    shares[5] = third * (x + 1);
    shares[6] = -second * (x + 2);
    shares[7] = first * (x + 3);
    return below - BEFORE;
  }
}
