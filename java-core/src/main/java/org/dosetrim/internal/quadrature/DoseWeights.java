package org.dosetrim.internal.quadrature;

import java.io.Serializable;
import java.util.Arrays;
import org.dosetrim.internal.vector.Arithmetic;

/**
 * The weights W(u) that an estimate at each of several doses puts on the doses u. The paper's are
 * the kernel K(u - a), but they may be negative. They are zero outside the grid's range.
 */
public abstract class DoseWeights implements Serializable {
  /** The number of doses, padded to whole vectors. */
  public final int stride;

  final int count;
  final double[] doses;

  /** Products of weights smaller than this in size would be subnormal, which is slow. */
  private final double negligible;

  DoseWeights(double[] doses, double typicalWeight) {
    count = doses.length;
    stride = Arithmetic.padded(count);
    this.doses = Arrays.copyOf(doses, stride);
    negligible = 1e-40 * typicalWeight;
  }

  /** Puts W(u) for each dose into {@code out}, which has room for the stride. */
  public abstract void at(double u, double[] out);

  /** Adds a multiple of some weights to a row of a table. */
  void addToRow(double[] values, double factor, double[] table, int row) {
    for (int d = 0; factor != 0 && d < count; d++) {
      table[row * stride + d] += Math.abs(values[d]) < negligible ? 0 : factor * values[d];
    }
  }
}
