package org.dosetrim.internal.handover;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dosetrim.internal.io.ColumnType;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.RowSource;

/** Some rows of a {@link Spool}, rearranged as the arrays of an Arrow batch. It can be refilled. */
final class SpoolBatch {
  private static final int TILE_ROWS = 32;

  private final List<ColumnType> entries;
  private final double[][] columns;
  private final double[][] byRow;

  SpoolBatch(List<ColumnType> entries, int capacity) {
    this.entries = entries;
    columns = new double[entries.stream().mapToInt(ColumnType::width).sum()][capacity];
    byRow =
        entries.stream()
            .map(
                entry ->
                    new double[entry.type() == Part.Storage.LISTS ? capacity * entry.width() : 0])
            .toArray(double[][]::new);
  }

  /** The arrays are valid until the next call. */
  List<Object> fill(Spool spool, long firstRow, int count) {
    for (int column = 0; column < columns.length; column++) {
      spool.transfer(column, firstRow, count, columns[column], false);
    }
    List<Object> arrays = new ArrayList<>();
    int next = 0;
    for (int i = 0; i < entries.size(); i++) {
      double[][] own = Arrays.copyOfRange(columns, next, next + entries.get(i).width());
      next += own.length;
      switch (entries.get(i).type()) {
        case IDENTIFIERS ->
            arrays.add(
                Arrays.stream(own[0])
                    .mapToLong(id -> Double.isNaN(id) ? RowSource.NO_IDENTIFIER : (long) id)
                    .toArray());
        case LISTS -> arrays.add(interleave(own, count, byRow[i]));
        default -> arrays.addAll(List.of(own));
      }
    }
    return arrays;
  }

  private static double[] interleave(double[][] columns, int count, double[] byRow) {
    for (int start = 0; start < count; start += TILE_ROWS) {
      for (int column = 0; column < columns.length; column++) {
        for (int row = start; row < Math.min(count, start + TILE_ROWS); row++) {
          byRow[row * columns.length + column] = columns[column][row];
        }
      }
    }
    return byRow;
  }
}
