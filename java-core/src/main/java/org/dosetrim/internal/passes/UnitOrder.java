package org.dosetrim.internal.passes;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** The rows of a source, sorted by stratum and then by cluster. */
final class UnitOrder {
  private final int[] rows;
  private final BitSet unitStarts = new BitSet();

  UnitOrder(RowSource source) {
    int size = Math.toIntExact(source.rows());
    Block labels = new Block(source.layout(), Part.UNITS, size);
    source.read(0, size, labels, 0);
    long[] clusters = labels.identifiers.get(Part.CLUSTER);
    long[] strata = labels.identifiers.get(Part.STRATA);
    rows = sorted(sorted(IntStream.range(0, size).toArray(), clusters), strata);
    for (int place = 0; place < size; place++) {
      unitStarts.set(
          place,
          place == 0
              || clusters == null
              || changes(clusters, place)
              || (strata != null && changes(strata, place)));
    }
  }

  private boolean changes(long[] labels, int place) {
    return labels[rows[place]] != labels[rows[place - 1]];
  }

  /** A counting sort, which keeps the order of equal labels. They may be null. */
  private static int[] sorted(int[] rows, long[] labels) {
    if (labels == null) {
      return rows;
    }
    long[] distinct = labels.clone();
    Arrays.sort(distinct);
    int[] nextPlace = new int[distinct.length];
    int count = 0;
    for (int i = 0; i < distinct.length; i++) {
      if (i == 0 || distinct[i] != distinct[count - 1]) {
        nextPlace[count] = i;
        distinct[count++] = distinct[i];
      }
    }
    int[] sorted = new int[rows.length];
    for (int row : rows) {
      sorted[nextPlace[Arrays.binarySearch(distinct, 0, count, labels[row])]++] = row;
    }
    return sorted;
  }

  /** The first place at or after this one where a unit begins or the rows end. */
  long boundary(long place) {
    int start = unitStarts.nextSetBit((int) place);
    return start < 0 ? rows.length : start;
  }

  long row(long place) {
    return rows[(int) place];
  }

  /**
   * How many of the next places, up to {@code most}, hold rows that are neighbours in the source.
   */
  int run(long place, int most) {
    int length = 1;
    while (length < most && row(place + length) == row(place) + length) {
      length++;
    }
    return length;
  }
}
