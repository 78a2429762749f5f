package org.dosetrim.internal.learner;

import static org.dosetrim.internal.vector.Backend.MATH;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Sums of products of columns, such as a basis's terms. */
final class Gram {
  private static final int BLOCK_ROWS = 256;

  private Gram() {}

  /** Row by row. Only the lower triangle is sure to be filled. */
  static double[] of(Basis basis, Sample sample, int[] rows) {
    double[] sums = new double[basis.inGram * basis.inGram];
    for (int from = 0; from < rows.length; from += BLOCK_ROWS) {
      sample.checkRunning();
      int count = Math.min(BLOCK_ROWS, rows.length - from);
      double[] roots = TermBlock.gather(sample.weights(), rows, from, count);
      Arrays.setAll(roots, i -> Math.sqrt(roots[i]));
      addLower(TermBlock.of(basis, sample.z(), rows, from, count).terms(roots), sums);
    }
    return sums;
  }

  /** Adds the columns' products with each other to the lower triangle. */
  static void addLower(double[][] columns, double[] sums) {
    MATH.addProducts(columns, columns, IntStream.rangeClosed(1, columns.length).toArray(), sums);
  }
}
