package org.dosetrim.internal.math;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.apache.commons.rng.core.source64.SplitMix64;

/** Sets of rows, as increasing arrays of their numbers. */
public final class RowSets {
  private RowSets() {}

  public static int[] all(int count) {
    int[] rows = new int[count];
    for (int row = 0; row < count; row++) {
      rows[row] = row;
    }
    return rows;
  }

  public static int[] where(int count, IntPredicate condition) {
    int[] rows = new int[count];
    int found = 0;
    for (int row = 0; row < count; row++) {
      rows[found] = row;
      found += condition.test(row) ? 1 : 0;
    }
    return Arrays.copyOf(rows, found);
  }

  /** All of them, or a random one from each of {@code limit} even stretches. */
  public static int[] atMost(int[] rows, int limit, long seed) {
    if (rows.length <= limit) {
      return rows;
    }
    SplitMix64 random = new SplitMix64(seed);
    int[] drawn = new int[limit];
    for (int i = 0; i < limit; i++) {
      int start = (int) ((long) i * rows.length / limit);
      drawn[i] = rows[start + random.nextInt((int) ((i + 1L) * rows.length / limit) - start)];
    }
    return drawn;
  }

  public static double[] pick(double[] values, int[] rows) {
    double[] picked = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      picked[i] = values[rows[i]];
    }
    return picked;
  }

  public static double[][] pick(List<double[]> columns, int[] rows) {
    return columns.stream().map(column -> pick(column, rows)).toArray(double[][]::new);
  }

  public static float[] pick(float[] values, int[] rows) {
    float[] picked = new float[rows.length];
    for (int i = 0; i < rows.length; i++) {
      picked[i] = values[rows[i]];
    }
    return picked;
  }

  public static char[] pick(char[] values, int[] rows) {
    char[] picked = new char[rows.length];
    for (int i = 0; i < rows.length; i++) {
      picked[i] = values[rows[i]];
    }
    return picked;
  }
}
