package org.dosetrim.internal.learner;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.dosetrim.internal.math.RowSets;

/**
 * A random tree of straight and slanted cuts, whose leaves hold the mean residual of a few rows.
 * Node k sends a row to the next node if {@code x[first[k]] + tilt[k] x[second[k]] < value[k]}, and
 * otherwise to {@code high[k]}, which is 0 for a leaf.
 */
record Partition(short[] first, short[] second, float[] tilt, float[] value, int[] high)
    implements Serializable {
  private static final int LEAF_ROWS = 6;

  /** A rare event needs more rows to show anything. This much information is six even chances. */
  private static final double LEAF_WEIGHT = 1.5;

  private static final double RIDGE = 0.5;
  private static final int TRIES = 6;

  /** Each cut is the one of a few random ones that best divides the guide. */
  static Partition grow(
      double[][] x, double[] guide, Residuals residuals, UniformRandomProvider random) {
    Grower grower = new Grower(x, guide, residuals, random);
    grower.grow(0, guide.length);
    return grower.tree.resized(grower.nodes);
  }

  private Partition resized(int nodes) {
    return new Partition(
        Arrays.copyOf(first, nodes),
        Arrays.copyOf(second, nodes),
        Arrays.copyOf(tilt, nodes),
        Arrays.copyOf(value, nodes),
        Arrays.copyOf(high, nodes));
  }

  double valueAt(double[][] x, int row) {
    int node = 0;
    while (high[node] > 0) {
      node = along(x, node, row) < value[node] ? node + 1 : high[node];
    }
    return value[node];
  }

  private float along(double[][] x, int node, int row) {
    return (float) (x[first[node]][row] + tilt[node] * x[second[node]][row]) + 0f; // never -0
  }

  private static final class Grower {
    private final double[][] x;
    private final double[] guide;
    private final Residuals residuals;
    private final UniformRandomProvider random;

    /** Those of a node lie together. */
    private final int[] rows;

    /** The node after the last holds the cut that is being tried. */
    private final Partition tree;

    private int nodes;

    Grower(double[][] x, double[] guide, Residuals residuals, UniformRandomProvider random) {
      this.x = x;
      this.guide = guide;
      this.residuals = residuals;
      this.random = random;
      rows = RowSets.all(guide.length);
      int most = guide.length + 2;
      tree =
          new Partition(
              new short[most], new short[most], new float[most], new float[most], new int[most]);
    }

    void grow(int from, int to) {
      int node = nodes++;
      double weight = sum(residuals.bends, from, to);
      if (to - from <= LEAF_ROWS || weight <= LEAF_WEIGHT || !chooseCut(node, from, to)) {
        tree.value[node] = (float) (-sum(residuals.slopes, from, to) / (weight + RIDGE));
        return;
      }
      int middle = from;
      for (int i = from; i < to; i++) {
        int row = rows[i];
        if (tree.along(x, node, row) < tree.value[node]) {
          rows[i] = rows[middle];
          rows[middle++] = row;
        }
      }
      grow(from, middle);
      tree.high[node] = nodes;
      grow(middle, to);
    }

    /** It fails if no cut that it tries leaves two rows on each side. */
    private boolean chooseCut(int node, int from, int to) {
      double mean = sum(guide, from, to) / (to - from);
      double most = -1;
      int trial = node + 1;
      for (int turn = 0; turn < TRIES; turn++) {
        tree.first[trial] = (short) random.nextInt(x.length);
        tree.second[trial] = (short) ((tree.first[trial] + random.nextInt(1, x.length)) % x.length);
        tree.tilt[trial] = turn % 2 == 0 ? 0 : 2 * random.nextFloat() - 1;
        float one = tree.along(x, trial, rows[random.nextInt(from, to)]);
        float cut = (one + tree.along(x, trial, rows[random.nextInt(from, to)])) / 2;
        double excess = 0;
        double low = 0;
        for (int i = from; i < to; i++) {
          // No branch, since it could not be predicted.
          int below = Float.floatToRawIntBits(tree.along(x, trial, rows[i]) - cut) >>> 31;
          excess += below * (guide[rows[i]] - mean);
          low += below;
        }
        double gain = excess * excess / (low * (to - from - low));
        if (low > 1 && low < to - from - 1 && gain > most + 1e-9) {
          most = gain;
          tree.first[node] = tree.first[trial];
          tree.second[node] = tree.second[trial];
          tree.tilt[node] = tree.tilt[trial];
          tree.value[node] = cut;
        }
      }
      return most >= 0;
    }

    private double sum(double[] values, int from, int to) {
      double sum = 0;
      for (int i = from; i < to; i++) {
        sum += values[rows[i]];
      }
      return sum;
    }
  }
}
