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

  /** One point, whose mass is shared among consecutive rows. */
  void addShared(int firstRow, double[] masses, double mu, double density) {
    if (terms.count + masses.length >= CAPACITY) {
      flush();
    }
    int start = terms.count;
    for (int k = 0; k < masses.length; k++) {
      densities[start + k] = density;
      terms.row[start + k] = firstRow + k;
      terms.den[start + k] = masses[k];
      terms.num[start + k] = masses[k] * mu;
    }
    terms.count += masses.length;
  }

  void flush() {
    if (terms.count > 0) {
      target.accept(terms, densities);
      terms.count = 0;
    }
  }
}
