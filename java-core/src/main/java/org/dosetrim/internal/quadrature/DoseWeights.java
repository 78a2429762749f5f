package org.dosetrim.internal.quadrature;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.dosetrim.internal.vector.Arithmetic;

/**
 * The weights W(u) that an estimate at each of several doses puts on the doses u. The paper's are
 * the kernel K(u - a), but they may be negative. They are zero outside the grid's range.
 */
public abstract class DoseWeights implements Serializable {
  /** The number of doses, padded to whole vectors. */
  public final int stride;

  public final int count;
  final double[] doses;

  private final double typicalWeight;

  DoseWeights(double[] doses, double typicalWeight) {
    count = doses.length;
    stride = Arithmetic.padded(count);
    this.doses = Arrays.copyOf(doses, stride);
    this.typicalWeight = typicalWeight;
  }

  /** Puts W(u) for each dose into {@code out}, which has room for the stride. */
  public abstract void at(double u, double[] out);

  /** Adds a multiple of some weights to a row of a table. */
  void addToRow(double[] values, double factor, double[] table, int row) {
    // Products of smaller weights would be subnormal, which is slow.
    double negligible = 1e-40 * typicalWeight;
    for (int d = 0; factor != 0 && d < count; d++) {
      table[row * stride + d] += Math.abs(values[d]) < negligible ? 0 : factor * values[d];
    }
  }

  /** The weights of several smoothings of the same doses, one after another. */
  public static DoseWeights sideBySide(List<DoseWeights> parts) {
    DoseWeights first = parts.get(0);
    double least = parts.stream().mapToDouble(part -> part.typicalWeight).min().orElseThrow();
    return new DoseWeights(new double[parts.size() * first.count], least) {
      @Override
      public void at(double u, double[] out) {
        double[] values = new double[first.stride];
        for (int i = 0; i < parts.size(); i++) {
          parts.get(i).at(u, values);
          System.arraycopy(values, 0, out, i * first.count, first.count);
        }
      }
    };
  }

  /** The degree of the polynomial that multiplies the kernel. */
  int degree() {
    return 0;
  }
}
