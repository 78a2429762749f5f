package org.dosetrim.internal.table;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The place of a row in a table, which runs through the doses within each group.
 *
 * @param dose its place among the doses
 */
public record RowKey(int index, int group, int dose) {
  /** Every row, in order. */
  public static List<RowKey> all(int groups, int doses) {
    return IntStream.range(0, groups * doses)
        .mapToObj(index -> new RowKey(index, index / doses, index % doses))
        .toList();
  }

  /** The same dose in another group, where each has so many. */
  public RowKey inGroup(int other, int doses) {
    return new RowKey(other * doses + dose, other, dose);
  }

  /** Its own one of some rows. */
  public <T> T in(List<T> rows) {
    return rows.get(index);
  }
}
