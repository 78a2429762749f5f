package org.dosetrim.internal.data;

import java.io.Serializable;
import java.util.Set;

/**
 * One sweep over the rows that leaves a small summary. Any split of the rows gives the same summary
 * up to rounding, so threads, files and Spark share this code.
 */
public interface Pass<S extends Serializable> extends Serializable {
  /** What a progress bar calls it. */
  String activity();

  /** The parts that it reads, where they are present. */
  Set<Part> parts();

  /** Whether the rows of a cluster must arrive together, in one call of {@link #summarise}. */
  default boolean byCluster() {
    return false;
  }

  /** Roughly how many numbers a summary holds, when that is enough to matter. */
  default long summarySize() {
    return 0;
  }

  /** How many more numbers a thread holds while it summarises, when that is enough to matter. */
  default long workspaceSize() {
    return 0;
  }

  S summarise(Blocks blocks);

  /** The summary of both sets of rows. It may reuse either argument. */
  S merge(S left, S right);

  /** A pass whose summary is a list of sums. */
  interface Summing extends Pass<double[]> {
    @Override
    default double[] merge(double[] left, double[] right) {
      return add(left, right);
    }
  }

  /** Adds the second array to the first, and returns the first. */
  static double[] add(double[] sums, double[] more) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += more[i];
    }
    return sums;
  }
}
