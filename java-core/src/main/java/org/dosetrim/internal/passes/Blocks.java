package org.dosetrim.internal.passes;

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
}
