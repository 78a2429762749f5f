package org.dosetrim.internal.data;

import java.util.function.ObjIntConsumer;

/** Some of the rows, one block after another. */
public interface Blocks {
  /** The next rows, in arrays that the following call overwrites, or null at the end. */
  Block next();

  default void forEachRow(ObjIntConsumer<Block> action) {
    for (Block block = next(); block != null; block = next()) {
      for (int row = 0; row < block.rows; row++) {
        action.accept(block, row);
      }
    }
  }

  /**
   * The first rows of this chunk, so that a pass sees about as many as are wanted and reads little
   * more. It suits a rough check only, since which rows those are depends on the runner.
   */
  default Blocks sample(int wanted, long rows) {
    return first(
        wanted * (long) LocalRunner.CHUNK_ROWS / Math.max(rows, LocalRunner.CHUNK_ROWS) + 1);
  }

  /** At most this many of the rows that are left. */
  default Blocks first(long count) {
    long[] left = {count};
    return () -> {
      Block block = left[0] > 0 ? next() : null;
      if (block != null) {
        block.rows = (int) Math.min(block.rows, left[0]);
        left[0] -= block.rows;
      }
      return block;
    };
  }
}
