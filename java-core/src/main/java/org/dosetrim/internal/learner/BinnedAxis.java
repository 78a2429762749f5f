package org.dosetrim.internal.learner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.RowSets;

/**
 * An axis with what every fit shares about it. No target plays a part in that.
 *
 * @param bins each row's
 * @param hasLevels whether its bins could be learnt one by one
 * @param z where each bin lies, with the tails clipped
 * @param knots the bins that are knots, for each size of curve
 * @param probes a few centred functions of the bin, the simplest first, to look for products with
 */
record BinnedAxis(
    Axis axis, char[] bins, boolean hasLevels, double[] z, List<int[]> knots, double[][] probes) {
  /** As a share of how often any two doses differ. */
  private static final double MOST_DISAGREEMENT = 0.25;

  /** The clusters are numbered from 0, or null. Only the rows that are listed count. */
  static BinnedAxis of(Axis axis, double[][] given, int[] rows, int[] clusters, int probes) {
    char[] bins = axis.bin(given);
    double[] shares = new double[axis.bins()];
    for (int row : rows) {
      shares[bins[row]] += 1.0 / rows.length;
    }
    if (!axis.ordered()) {
      return new BinnedAxis(
          axis,
          bins,
          recur(axis, bins, rows, clusters),
          new double[shares.length],
          List.of(),
          marks(shares, probes));
    }
    double[] ranks = new double[shares.length];
    for (int bin = 0; bin < ranks.length; bin++) {
      ranks[bin] = (bin == 0 ? 0 : ranks[bin - 1] + shares[bin - 1] / 2) + shares[bin] / 2;
    }
    double[][] cosines = new double[Math.min(probes, ranks.length - 1)][];
    Arrays.setAll(
        cosines,
        k ->
            centred(
                Matrices.vector(ranks.length, bin -> Math.cos((k + 1) * Math.PI * ranks[bin])),
                shares));
    boolean levels = axis.exact() && !axis.ofDose() && recur(axis, bins, rows, clusters);
    double[] z = TermBlock.clipped(axis.places());
    return new BinnedAxis(axis, bins, levels, z, knots(z, ranks), cosines);
  }

  boolean ofDose() {
    return axis.ofDose();
  }

  /** Its first, or only. */
  int column() {
    return axis.columns()[0];
  }

  /**
   * Whether most rows share their bin with another cluster, from which its effect can be learnt.
   */
  private static boolean recur(Axis axis, char[] bins, int[] rows, int[] clusters) {
    int[] first = new int[axis.bins()];
    boolean[] shared = new boolean[axis.bins()];
    for (int row : rows) {
      int unit = 1 + (clusters == null ? row : clusters[row]);
      first[bins[row]] = first[bins[row]] == 0 ? unit : first[bins[row]];
      shared[bins[row]] |= first[bins[row]] != unit;
    }
    return 2 * Arrays.stream(rows).filter(row -> shared[bins[row]]).count() > rows.length;
  }

  BinnedAxis withoutLevels() {
    return new BinnedAxis(axis, bins, false, z, knots, probes);
  }

  /** Whether it is a number whose rows of one value nearly always share their dose. */
  boolean sets(BinnedAxis dose, int[] rows) {
    if (!hasLevels || !axis.ordered() || !dose.ofDose()) {
      return false;
    }
    int[] first = new int[axis.bins()];
    double[] sizes = new double[axis.bins()];
    double[] agreeing = new double[axis.bins()];
    double[] shares = new double[dose.axis.bins()];
    for (int row : rows) {
      first[bins[row]] = sizes[bins[row]]++ == 0 ? dose.bins[row] : first[bins[row]];
      agreeing[bins[row]] += dose.bins[row] == first[bins[row]] ? 1 : 0;
      shares[dose.bins[row]] += 1.0 / rows.length;
    }
    double disagreement =
        Arrays.stream(RowSets.where(sizes.length, bin -> sizes[bin] > 1))
            .mapToDouble(bin -> (sizes[bin] - agreeing[bin]) / (sizes[bin] - 1))
            .average()
            .orElse(1);
    return disagreement < MOST_DISAGREEMENT * (1 - Matrices.dot(shares, shares));
  }

  /** Indicators of the commonest levels. */
  private static double[][] marks(double[] shares, int count) {
    return IntStream.range(0, shares.length)
        .boxed()
        .sorted(Comparator.comparingDouble(level -> -shares[level]))
        .limit(Math.min(count, shares.length - 1))
        .map(level -> centred(Matrices.vector(shares.length, bin -> bin == level ? 1 : 0), shares))
        .toArray(double[][]::new);
  }

  private static double[] centred(double[] table, double[] shares) {
    double mean = Matrices.dot(table, shares);
    return Matrices.vector(table.length, bin -> table[bin] - mean);
  }

  /** Knots lie halfway between even steps and even quantiles, so that tails get some too. */
  private static List<int[]> knots(double[] z, double[] ranks) {
    int last = z.length - 1;
    double[] along =
        Matrices.vector(
            z.length,
            bin ->
                (ranks[bin] - ranks[0]) / (ranks[last] - ranks[0])
                    + (z[last] > z[0] ? (z[bin] - z[0]) / (z[last] - z[0]) : 0));
    List<int[]> curves = new ArrayList<>();
    for (int count : BrokenLine.KNOTS) {
      if (count <= z.length) {
        int[] knots =
            IntStream.range(0, count)
                .map(k -> nearest(along, along[last] * k / (count - 1)))
                .distinct()
                .toArray();
        curves.add(knots);
      }
    }
    return curves;
  }

  /** Rounding must not settle a tie. */
  private static int nearest(double[] increasing, double value) {
    int below = Grid.cell(increasing, value);
    return value - increasing[below] < increasing[below + 1] - value + 1e-9 ? below : below + 1;
  }
}
