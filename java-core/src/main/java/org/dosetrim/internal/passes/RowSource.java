package org.dosetrim.internal.passes;

import java.util.function.Function;
import org.dosetrim.Progress;

/** Nuisances on this machine that any thread can read at any row. */
public interface RowSource extends Store {
  /** Stands in a cluster or fold for a value that is missing or not whole. */
  long NO_IDENTIFIER = Long.MIN_VALUE;

  long rows();

  /** Copies rows into every array of the block, beginning at its row {@code offset}. */
  void read(long firstRow, int count, Block block, int offset);

  @Override
  default <T> T open(Integer threads, Progress progress, Function<Runner, T> work) {
    return work.apply(new LocalRunner(this, threads, progress));
  }
}
