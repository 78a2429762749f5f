package org.dosetrim.internal.estimate;

import static org.dosetrim.internal.math.Backend.MATH;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.dosetrim.internal.math.Arithmetic;
import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.math.Terms;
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
  private static final int DRAWS = 10_000;

  /**
   * The root of a nearly singular matrix magnifies rounding errors; this much noise steadies it.
   */
  private static final double RIDGE = 1e-6;

  /** Normal draws. The last small set is kept, since making it costs more than a small estimate. */
  private record Noise(long seed, double[] values) {
    private static final int MOST_KEPT_DOSES = 64;
    private static volatile Noise last = new Noise(0, new double[0]);

    static Noise of(long seed, int size) {
      Noise kept = last;
      if (kept.seed == seed && kept.values.length >= size * DRAWS) {
        return kept;
      }
      double[] values = new double[size * DRAWS];
      ZigguratSampler.NormalizedGaussian normal =
          ZigguratSampler.NormalizedGaussian.of(new SplitMix64(seed));
      Arrays.setAll(values, i -> normal.sample());
      Noise noise = new Noise(seed, values);
      last = size <= MOST_KEPT_DOSES ? noise : kept;
      return noise;
    }
  }

  private final int size;
  private final double[] maxima;

  SupT(double[][] covariance, long seed) {
    int[] varying =
        IntStream.range(0, covariance.length)
            .filter(d -> covariance[d][d] > 0 && Double.isFinite(covariance[d][d]))
            .toArray();
    size = varying.length;
    maxima = size < 2 ? new double[0] : simulate(root(correlation(covariance, varying)), seed);
  }

  /** The value that the largest statistic passes with chance alpha. */
  double critical(double alpha) {
    double pointwise = Normal.critical(alpha);
    if (size < 2) {
      return pointwise;
    }
    int rank = (int) Math.ceil((1 - alpha) * (DRAWS + 1));
    double bonferroni = Normal.critical(alpha / size);
    return rank > DRAWS ? bonferroni : Math.min(bonferroni, ranked(rank, pointwise));
  }

  /**
   * The draw with this rank, or {@code floor} if that is larger. Sorting only those above it is
   * quicker.
   */
  private double ranked(int rank, double floor) {
    double[] above = Arrays.stream(maxima).filter(maximum -> maximum > floor).toArray();
    Arrays.sort(above);
    int place = rank - 1 - (DRAWS - above.length);
    return place < 0 ? floor : above[place];
  }

  /** The chance that the largest statistic passes this one. */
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

  private static double[] simulate(DMatrixRMaj root, long seed) {
    int size = root.numRows;
    int stride = Arithmetic.padded(size);
    double[] table = new double[size * stride];
    for (int i = 0; i < size; i++) {
      System.arraycopy(root.data, i * size, table, i * stride, size);
    }
    double[] noise = Noise.of(seed, size).values();
    Terms pair = new Terms(size);
    Arrays.setAll(pair.row, i -> i);
    pair.count = size;
    double[] first = new double[stride];
    double[] second = new double[stride];
    double[] maxima = new double[DRAWS];
    for (int draw = 0; draw < DRAWS; draw += 2) {
      System.arraycopy(noise, draw * size, pair.den, 0, size);
      System.arraycopy(noise, (draw + 1) * size, pair.num, 0, size);
      MATH.combineRows(table, stride, pair, first, second, 0);
      maxima[draw] = largestMagnitude(first);
      maxima[draw + 1] = largestMagnitude(second);
    }

    return maxima;
  }

  private static double largestMagnitude(double[] values) {
    // Without their sign, doubles order as their bits do, and integers compare without a branch.
    long largest = 0;
    for (double value : values) {
      largest = Math.max(largest, Double.doubleToRawLongBits(value) & Long.MAX_VALUE);
    }
    return Double.longBitsToDouble(largest);
  }
}
