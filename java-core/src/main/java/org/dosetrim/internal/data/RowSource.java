package org.dosetrim.internal.data;

/** Nuisances on this machine that any thread can read at any row. */
public interface RowSource {
  /** Stands in a cluster or fold for a value that is missing or not whole. */
  long NO_IDENTIFIER = Long.MIN_VALUE;

  Layout layout();

  long rows();

  /** Copies rows into every array of the block, beginning at its row {@code offset}. */
  void read(long firstRow, int count, Block block, int offset);
}
