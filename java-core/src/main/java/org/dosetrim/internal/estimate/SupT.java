package org.dosetrim.internal.estimate;

import static org.dosetrim.internal.math.Backend.MATH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.arrays.Selection;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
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

  /**
   * Draws are held in tiles of this many, with a row for each dose, to fill vectors from the cache.
   */
  private static final int TILE = 96;

  /** Normal draws. The last small set is kept, since making it costs more than a small estimate. */
  private record Noise(long seed, int size, double[][] tiles) {
    private static final int MOST_KEPT_DOSES = 64;
    private static volatile Noise last = new Noise(0, 0, null);

    static Noise of(long seed, int size) {
      Noise kept = last;
      if (kept.seed == seed && kept.size == size) {
        return kept;
      }
      ZigguratSampler.NormalizedGaussian normal =
          ZigguratSampler.NormalizedGaussian.of(new SplitMix64(seed));
      double[][] tiles = new double[(DRAWS + TILE - 1) / TILE][size * TILE];
      for (int draw = 0; draw < DRAWS; draw++) {
        for (int dose = 0; dose < size; dose++) {
          tiles[draw / TILE][dose * TILE + draw % TILE] = normal.sample();
        }
      }
      Noise noise = new Noise(seed, size, tiles);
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
    if (rank > DRAWS) {
      return bonferroni;
    }
    Selection.select(maxima, rank - 1);
    return Math.max(pointwise, Math.min(bonferroni, maxima[rank - 1]));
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
    List<Terms> pairsOfDoses = new ArrayList<>();
    for (int dose = 0; dose < size; dose += 2) {
      Terms pair = new Terms(size);
      for (int i = 0; i < size; i++) {
        pair.add(i, root.get(i, dose), root.get(i, Math.min(dose + 1, size - 1)));
      }
      pairsOfDoses.add(pair);
    }
    double[][] tiles = Noise.of(seed, size).tiles();
    double[] first = new double[TILE];
    double[] second = new double[TILE];
    double[] largest = new double[TILE];
    double[] maxima = new double[DRAWS];
    for (int tile = 0; tile < tiles.length; tile++) {
      Arrays.fill(largest, 0);
      for (Terms pair : pairsOfDoses) {
        MATH.combineRows(tiles[tile], TILE, pair, first, second, 0);
        raise(largest, first, second);
      }
      System.arraycopy(largest, 0, maxima, tile * TILE, Math.min(TILE, DRAWS - tile * TILE));
    }
    return maxima;
  }

  private static void raise(double[] largest, double[] first, double[] second) {
    for (int i = 0; i < largest.length; i++) {
      largest[i] = Math.max(largest[i], Math.max(Math.abs(first[i]), Math.abs(second[i])));
    }
  }
}
