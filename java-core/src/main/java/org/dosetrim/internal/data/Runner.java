package org.dosetrim.internal.data;

import java.io.Serializable;

/** Runs passes over a set of nuisances, wherever its rows are. */
public interface Runner {
  Layout layout();

  <S extends Serializable> S run(Pass<S> pass);

  /** The row, counted from 0, that a {@link Block#origin} stands for. */
  default long rowNumber(long origin) {
    return origin;
  }
}
