package org.dosetrim.internal.passes;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Set;

/** The rows of a source, arranged so that each cluster's rows follow one another. */
final class ClusterOrder {
  private final int[] rows;
  private final BitSet clusterStarts = new BitSet();

  ClusterOrder(RowSource source) {
    long[] clusters = new long[Math.toIntExact(source.rows())];
    Block block = new Block(source.layout(), Set.of(Part.CLUSTER));
    for (int first = 0; first < clusters.length; first += block.capacity) {
      int count = Math.min(block.capacity, clusters.length - first);
      source.read(first, count, block, 0);
      System.arraycopy(block.identifiers.get(Part.CLUSTER), 0, clusters, first, count);
    }
    long[] distinct = clusters.clone();
    Arrays.sort(distinct);
    int count = 0;
    for (int i = 0; i < distinct.length; i++) {
      if (i == 0 || distinct[i] != distinct[count - 1]) {
        clusterStarts.set(i);
        distinct[count++] = distinct[i];
      }
    }
    int[] nextPlace = clusterStarts.stream().toArray();
    rows = new int[clusters.length];
    for (int row = 0; row < clusters.length; row++) {
      rows[nextPlace[Arrays.binarySearch(distinct, 0, count, clusters[row])]++] = row;
    }
  }

  /** The first place at or after this one where a cluster begins or the rows end. */
  long boundary(long place) {
    int start = clusterStarts.nextSetBit((int) place);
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
