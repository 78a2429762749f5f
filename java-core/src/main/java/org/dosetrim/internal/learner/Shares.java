package org.dosetrim.internal.learner;

import java.util.Arrays;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.RowSets;

/**
 * The non-negative shares, summing to 1, with the least squared error.
 *
 * <p>With M the mean products of the members' errors, s'Ms + c (sum(s) - 1)^2 is least at a
 * multiple of those shares for any c above 0. Lawson and Hanson's method solves that, and it is
 * well conditioned once each member's errors are scaled to length 1.
 */
final class Shares {
  /** Members with equal errors, as binary covariates give, would make the problem singular. */
  private static final double JITTER = 1e-11;

  /**
   * Each member's errors grow by this share over the last one's, so that ties go to the simpler.
   */
  private static final double HANDICAP = 1e-7;

  /** An error that all members share, so that perfect ones are alike too. */
  private static final double ROUNDING = 0x1p-52;

  private Shares() {}

  static double[] of(double[][] products) {
    int count = products.length;
    double[] sizes = Matrices.vector(count, i -> Math.sqrt(products[i][i] + ROUNDING));
    double least = Arrays.stream(sizes).min().orElseThrow();
    double[] scales = Matrices.vector(count, i -> least / sizes[i] / (1 + HANDICAP * i));
    double[][] normal =
        Matrices.matrix(
            count,
            count,
            (i, j) ->
                (products[i][j] + ROUNDING) / (sizes[i] * sizes[j])
                    + scales[i] * scales[j]
                    + (i == j ? JITTER : 0));
    double[] scaled = Matrices.product(nonNegative(normal, scales), scales);
    double total = Arrays.stream(scaled).sum();
    return Matrices.vector(count, i -> scaled[i] / total);
  }

  /** Minimises x'Ax / 2 - b'x. */
  private static double[] nonNegative(double[][] a, double[] b) {
    double[] x = new double[b.length];
    for (int round = 0; round < 10 * b.length; round++) {
      int best = -1;
      double steepest = 1e-13;
      for (int i = 0; i < b.length; i++) {
        double slope = b[i] - Matrices.dot(a[i], x);
        if (x[i] == 0 && slope > steepest) {
          best = i;
          steepest = slope;
        }
      }
      if (best < 0) {
        break;
      }
      x[best] = Double.MIN_NORMAL;
      boolean blocked = true;
      while (blocked) {
        blocked = advance(a, b, x);
      }
    }
    return x;
  }

  /** Moves the positive entries towards their optimum, and says whether one reached zero first. */
  private static boolean advance(double[][] a, double[] b, double[] x) {
    int[] free = RowSets.where(x.length, i -> x[i] > 0);
    double[] optimum =
        Matrices.solve(
            Matrices.matrix(free.length, free.length, (i, j) -> a[free[i]][free[j]]),
            RowSets.pick(b, free));
    double share = 1;
    int blocking = -1;
    for (int i = 0; i < free.length; i++) {
      if (optimum[i] < 0 && x[free[i]] / (x[free[i]] - optimum[i]) < share) {
        share = x[free[i]] / (x[free[i]] - optimum[i]);
        blocking = i;
      }
    }
    for (int i = 0; i < free.length; i++) {
      x[free[i]] = i == blocking ? 0 : Math.max(0, x[free[i]] + share * (optimum[i] - x[free[i]]));
    }
    return blocking >= 0;
  }
}
