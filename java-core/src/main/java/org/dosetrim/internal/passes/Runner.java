package org.dosetrim.internal.passes;

import java.io.Serializable;

/** Runs passes over a set of nuisances, wherever its rows are. */
public interface Runner {
  Layout layout();

  <S extends Serializable> S run(Pass<S> pass);

  /** Every row in its own order, on the calling thread. Only rows on this machine allow it. */
  default Blocks inOrder(String activity, Block block) {
    throw new UnsupportedOperationException("these rows have no order");
  }

  /** The row, counted from 0, that a {@link Block#origin} stands for. */
  default long rowNumber(long origin) {
    return origin;
  }
}
