package org.dosetrim.internal.learner;

import java.io.Serializable;
import java.util.Arrays;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.RowSets;

/**
 * One covariate, or the dose, cut into bins. A number has a bin for each value or for each of many
 * quantiles, and a category has one for each level.
 *
 * @param columns a number's column, or a category's columns of 0 and 1
 * @param cuts the values between a number's bins, or for each column of a category, between its two
 * @param places each bin's standardised value, or null for a category
 * @param exact whether each value has a bin of its own
 * @param ofDose whether its columns are the dose's
 */
record Axis(int[] columns, double[] cuts, double[] places, boolean exact, boolean ofDose)
    implements Serializable {
  static final int MAX_BINS = Character.MAX_VALUE;

  /** With a larger share of distinct values, those that repeat are more likely imputed copies. */
  private static final double MOST_DISTINCT = 0.45;

  /** Values that differ by less than this share differ only by rounding. */
  private static final double TIE = 1e-13;

  /**
   * Values that repeat may be codes, so each keeps a bin however many they are.
   *
   * @param sorted a sample of the column
   */
  static Axis ofNumber(int column, double[] sorted, Scale scale, int quantiles, boolean ofDose) {
    int[] starts =
        RowSets.where(
            sorted.length, i -> i == 0 || sorted[i] - sorted[i - 1] > TIE * Math.abs(sorted[i]));
    boolean exact =
        starts.length <= Math.max(quantiles, Math.min(MAX_BINS, MOST_DISTINCT * sorted.length));
    int[] kept =
        exact
            ? starts
            : Arrays.stream(
                    RowSets.where(
                        starts.length,
                        k ->
                            k == 0
                                || (long) starts[k] * quantiles / sorted.length
                                    > (long) starts[k - 1] * quantiles / sorted.length))
                .map(k -> starts[k])
                .toArray();
    double[] cuts =
        Matrices.vector(
            kept.length - 1, k -> sorted[kept[k + 1] - 1] / 2 + sorted[kept[k + 1]] / 2);
    float[] middles =
        scale.standardise(
            Matrices.vector(
                kept.length,
                k -> sorted[(kept[k] + (k + 1 < kept.length ? kept[k + 1] : sorted.length)) / 2]));
    return new Axis(
        new int[] {column}, cuts, Matrices.vector(kept.length, k -> middles[k]), exact, ofDose);
  }

  boolean ordered() {
    return places != null;
  }

  int bins() {
    return cuts.length + 1;
  }

  /** Each row's bin, from the columns as they were given. */
  char[] bin(double[][] given) {
    double[] values = given[columns[0]];
    char[] bins = new char[values.length];
    for (int level = 0; !ordered() && level < columns.length; level++) {
      double[] marks = given[columns[level]];
      for (int row = 0; row < bins.length; row++) {
        bins[row] = marks[row] > cuts[level] ? (char) (level + 1) : bins[row];
      }
    }
    // A binary search for all the rows at once, with no branch to mispredict.
    for (int step = Integer.highestOneBit(cuts.length); ordered() && step > 0; step /= 2) {
      for (int row = 0; row < bins.length; row++) {
        int next = Math.min(bins[row] + step, cuts.length);
        long above = Double.doubleToRawLongBits(cuts[next - 1] - values[row]) >> 63;
        bins[row] = (char) (bins[row] + ((next - bins[row]) & above));
      }
    }
    return bins;
  }

  /** A value for each bin, read at a standardised value that may lie between two of them. */
  double between(double[] table, double z) {
    int below = Grid.cell(places, z);
    double width = places[below + 1] - places[below];
    return Grid.between(table, below, width > 0 ? Loss.clip((z - places[below]) / width, 0, 1) : 0);
  }
}
