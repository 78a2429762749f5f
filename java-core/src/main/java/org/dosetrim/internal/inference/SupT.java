package org.dosetrim.internal.inference;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.numbers.arrays.Selection;
import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.vector.NormalMaxima;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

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

  private static DMatrixRMaj correlation(double[][] covariance, int[] varying) {
    DMatrixRMaj correlation = new DMatrixRMaj(varying.length, varying.length);
    for (int i = 0; i < varying.length; i++) {
      for (int j = 0; j < varying.length; j++) {
        int d = varying[i];
        int e = varying[j];
        correlation.set(
            i, j, covariance[d][e] / (Math.sqrt(covariance[d][d]) * Math.sqrt(covariance[e][e])));
      }
    }
    return correlation;
  }

  /** The symmetric square root. Unlike the eigenvectors, it changes smoothly with the matrix. */
  private static DMatrixRMaj root(DMatrixRMaj correlation) {
    int size = correlation.numRows;
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
    if (!eigen.decompose(correlation)) {
      throw new IllegalStateException("the covariance has no eigendecomposition");
    }
    DMatrixRMaj scaled = new DMatrixRMaj(size, size);
    for (int k = 0; k < size; k++) {
      double variance = (Math.max(0, eigen.getEigenvalue(k).real) + RIDGE) / (1 + RIDGE);
      for (int i = 0; i < size; i++) {
        scaled.set(k, i, Math.sqrt(Math.sqrt(variance)) * eigen.getEigenVector(k).get(i));
      }
    }
    return CommonOps_DDRM.multTransA(scaled, scaled, null);
  }
}
