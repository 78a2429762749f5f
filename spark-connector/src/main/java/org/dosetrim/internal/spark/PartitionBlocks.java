package org.dosetrim.internal.spark;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.Row;
import org.dosetrim.internal.audit.Audit;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Blocks;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.RowSource;
import scala.collection.Seq;

/**
 * One partition's rows as blocks. A null or an array of the wrong length is marked, not thrown, so
 * that the engine's own audit words the error.
 */
final class PartitionBlocks implements Blocks {
  private static final int OFFSET_BITS = 40;

  private final Layout layout;
  private final Iterator<Row> rows;
  private final Block block;
  private final Map<Part, Integer> columns = new EnumMap<>(Part.class);
  private long origin;

  PartitionBlocks(Layout layout, Set<Part> parts, int partition, Iterator<Row> rows) {
    this.layout = layout;
    this.rows = rows;
    block = new Block(layout, parts);
    columns(layout, parts).forEach(part -> columns.put(part, columns.size()));
    origin = (long) partition << OFFSET_BITS;
  }

  /** The parts that the rows hold, in order. */
  static List<Part> columns(Layout layout, Set<Part> wanted) {
    return wanted.stream().filter(layout::has).sorted().toList();
  }

  static int partitionOf(long origin) {
    return (int) (origin >> OFFSET_BITS);
  }

  static long offsetOf(long origin) {
    return origin & ((1L << OFFSET_BITS) - 1);
  }

  @Override
  public Block next() {
    for (block.rows = 0; block.rows < block.capacity && rows.hasNext(); block.rows++) {
      Row row = rows.next();
      block.origin[block.rows] = origin++;
      block.numbers.forEach(
          (part, target) -> copy(row.get(columns.get(part)), target, layout.width(part)));
      block.identifiers.forEach(
          (part, target) ->
              target[block.rows] =
                  row.get(columns.get(part)) instanceof Long id ? id : RowSource.NO_IDENTIFIER);
      for (int column = 0; column < block.covariates.length; column++) {
        block.covariates[column][block.rows] =
            row.getSeq(columns.get(Part.COVARIATES)).apply(column) instanceof Double number
                ? number
                : Double.NaN;
      }
    }
    return block.rows == 0 ? null : block;
  }

  private void copy(Object value, double[] target, int width) {
    int start = block.rows * width;
    if (value instanceof Seq<?> values && values.length() == width) {
      for (int node = 0; node < width; node++) {
        target[start + node] = values.apply(node) instanceof Double number ? number : Double.NaN;
      }
    } else if (value instanceof Seq<?>) {
      Arrays.fill(target, start, start + width, 0);
      target[start] = Audit.WRONG_LENGTH;
    } else {
      Arrays.fill(
          target, start, start + width, value instanceof Double number ? number : Double.NaN);
    }
  }
}
