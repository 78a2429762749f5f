package org.dosetrim.internal.data;

/** Some of the rows, one block after another. */
public interface Blocks {
  /** The next rows, in arrays that the following call overwrites, or null at the end. */
  Block next();
}
