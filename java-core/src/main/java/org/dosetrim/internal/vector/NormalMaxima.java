package org.dosetrim.internal.vector;

import static org.dosetrim.internal.vector.Backend.MATH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.ejml.data.DMatrixRMaj;

/** Draws the largest absolute value of correlated normal variables, many times over. */
public final class NormalMaxima {
  public static final int DRAWS = 10_000;

  /** Draws are held in tiles of this many, with a row for each variable, to stay in the cache. */
  private static final int TILE = 96;

  /** Normal draws. The last small set is kept, since making it costs more than a small estimate. */
  private record Noise(long seed, int size, double[][] tiles) {
    private static final int MAX_KEPT_SIZE = 64;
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
        for (int variable = 0; variable < size; variable++) {
          tiles[draw / TILE][variable * TILE + draw % TILE] = normal.sample();
        }
      }
      Noise noise = new Noise(seed, size, tiles);
      last = size <= MAX_KEPT_SIZE ? noise : kept;
      return noise;
    }
  }

  private NormalMaxima() {}

  /** The variables are a square root of their correlation matrix times independent ones. */
  public static double[] draw(DMatrixRMaj root, long seed) {
    int size = root.numRows;
    // combineRows makes two weighted sums at once, so it is given two columns of the root.
    List<Terms> pairs = new ArrayList<>();
    for (int column = 0; column < size; column += 2) {
      Terms pair = new Terms(size);
      for (int i = 0; i < size; i++) {
        pair.add(i, root.get(i, column), root.get(i, Math.min(column + 1, size - 1)));
      }
      pairs.add(pair);
    }
    double[][] tiles = Noise.of(seed, size).tiles();
    double[] first = new double[TILE];
    double[] second = new double[TILE];
    double[] largest = new double[TILE];
    double[] maxima = new double[DRAWS];
    for (int tile = 0; tile < tiles.length; tile++) {
      Arrays.fill(largest, 0);
      for (Terms pair : pairs) {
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
