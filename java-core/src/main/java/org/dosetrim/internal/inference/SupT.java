package org.dosetrim.internal.inference;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.numbers.arrays.Selection;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.vector.NormalMaxima;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The distribution of the largest absolute t statistic, by seeded simulation. Doses with no
 * variance stay out of it. Answers are kept between the pointwise and the Bonferroni ones, which
 * bound them.
 */
final class SupT {
  private static final int DRAWS = NormalMaxima.DRAWS;

  /**
   * The root of a nearly singular matrix magnifies rounding errors; this much noise steadies it.
   */
  private static final double RIDGE = 1e-6;

  private final int size;
  private final double[] maxima;

  SupT(double[][] covariance, long seed) {
    int[] varying =
        IntStream.range(0, covariance.length)
            .filter(d -> covariance[d][d] > 0 && Double.isFinite(covariance[d][d]))
            .toArray();
    size = varying.length;
    maxima =
        size < 2 ? new double[0] : NormalMaxima.draw(root(correlation(covariance, varying)), seed);
  }

  /** The value that the largest statistic passes with probability alpha. */
  double critical(double alpha) {
    double pointwise = Normal.critical(alpha);
    if (size < 2) {
      return pointwise;
    }
    int rank = (int) Math.ceil((1 - alpha) * (DRAWS + 1));
    double bonferroni = Normal.critical(alpha / size);
    if (rank > DRAWS) {
      return bonferroni;
    }
    Selection.select(maxima, rank - 1);
    return Math.max(pointwise, Math.min(bonferroni, maxima[rank - 1]));
  }

  /** The probability that the largest statistic passes this one. */
  double tail(double statistic) {
    double pointwise = Normal.twoSidedTail(statistic);
    if (size < 2 || Double.isNaN(statistic)) {
      return pointwise;
    }
    double simulated =
        (1.0 + Arrays.stream(maxima).filter(maximum -> maximum >= statistic).count()) / (DRAWS + 1);
    return Math.max(pointwise, Math.min(size * pointwise, simulated));
  }

  private static double[][] correlation(double[][] covariance, int[] varying) {
    double[] sd =
        Matrices.vector(varying.length, i -> Math.sqrt(covariance[varying[i]][varying[i]]));
    return Matrices.matrix(
        sd.length, sd.length, (i, j) -> covariance[varying[i]][varying[j]] / (sd[i] * sd[j]));
  }

  /** The symmetric square root. Unlike the eigenvectors, it changes smoothly with the matrix. */
  private static DMatrixRMaj root(double[][] correlation) {
    Matrices.Eigen eigen = Matrices.Eigen.of(correlation);
    double[] roots =
        Arrays.stream(eigen.values())
            .map(value -> Math.sqrt(Math.sqrt((Math.max(0, value) + RIDGE) / (1 + RIDGE))))
            .toArray();
    DMatrixRMaj scaled =
        new DMatrixRMaj(
            Matrices.matrix(
                roots.length, roots.length, (k, i) -> roots[k] * eigen.vectors()[k][i]));
    return CommonOps_DDRM.multTransA(scaled, scaled, null);
  }
}
