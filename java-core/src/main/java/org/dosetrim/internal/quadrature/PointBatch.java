package org.dosetrim.internal.quadrature;

import org.dosetrim.internal.vector.Arithmetic;
import org.dosetrim.internal.vector.Terms;

/** Gathers points on rows and passes them on in batches, since one subject may have millions. */
final class PointBatch {
  private static final int CAPACITY = 512;

  private final Terms terms = new Terms(CAPACITY);
  private final double[] densities = Arithmetic.array(CAPACITY);
  private Sampler.Batches target;

  void begin(Sampler.Batches batches) {
    target = batches;
  }

  void add(int row, double den, double num, double density) {
    densities[terms.count] = density;
    terms.add(row, den, num);
    if (terms.count == CAPACITY) {
      flush();
    }
  }

  void flush() {
    if (terms.count > 0) {
      target.accept(terms, densities);
      terms.count = 0;
    }
  }
}
