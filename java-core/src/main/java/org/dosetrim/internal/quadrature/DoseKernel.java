package org.dosetrim.internal.quadrature;

import static org.dosetrim.internal.math.Backend.MATH;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.numbers.gamma.Erf;
import org.dosetrim.Kernel;
import org.dosetrim.internal.data.Grid;
import org.dosetrim.internal.math.Arithmetic;
import org.dosetrim.internal.math.Normal;

/**
 * The paper's K(u - a) at several doses a: cut to the grid's range and scaled to integrate to 1
 * there. For a discrete treatment it is 1 where u is the dose, and 0 elsewhere.
 */
public final class DoseKernel implements Serializable {
  private static final long serialVersionUID = 1;

  /** The number of doses, padded to whole vectors. */
  public final int stride;

  private final Smoothing smoothing;
  private final int count;
  private final double[] doses;
  private final double[] heights;

  public DoseKernel(Smoothing smoothing, double[] doses) {
    this.smoothing = smoothing;
    count = doses.length;
    stride = Arithmetic.padded(count);
    this.doses = Arrays.copyOf(doses, stride);
    heights = new double[stride];
    Arrays.fill(heights, 0, count, 1);
    if (!smoothing.discrete()) {
      double[] masses =
          smoothing.sumsOverNodes()
              ? sumsOverNodes()
              : Arrays.stream(doses).map(this::integral).toArray();
      for (int d = 0; d < count; d++) {
        heights[d] = masses[d] > 1e-100 * smoothing.bandwidth() ? 1 / masses[d] : 0;
      }
    }
  }

  /** Puts K(u - a) for each dose a into {@code out}, which has room for the stride. */
  public void at(double u, double[] out) {
    if (!smoothing.grid().covers(u)) {
      Arrays.fill(out, 0, stride, 0);
    } else if (smoothing.discrete()) {
      for (int d = 0; d < count; d++) {
        out[d] = u == doses[d] ? 1 : 0;
      }
    } else if (smoothing.kernel() == Kernel.GAUSSIAN) {
      MATH.bell(u, doses, 1 / smoothing.bandwidth(), count, out);
      MATH.multiply(out, heights, count, out);
    } else {
      double scale = 1 / smoothing.bandwidth();
      for (int d = 0; d < count; d++) {
        double z = (u - doses[d]) * scale;
        out[d] = heights[d] * Math.max(0, 1 - z * z);
      }
    }
  }

  /**
   * Adds a multiple of the kernel's values to a row of a table, but for those too small to matter.
   */
  void addToRow(double[] values, double factor, double[] table, int row) {
    // Products of smaller values would be subnormal, which is slow.
    double least = 1e-40 / smoothing.bandwidth();
    for (int d = 0; factor != 0 && d < count; d++) {
      table[row * stride + d] += values[d] < least ? 0 : factor * values[d];
    }
  }

  private double[] sumsOverNodes() {
    double[] nodes = smoothing.grid().nodes();
    double[] sums = new double[stride];
    double[] values = new double[stride];
    for (int node = 0; node < nodes.length; node++) {
      at(nodes[node], values);
      MATH.addScaled(values, count, Grid.width(nodes, node), sums, 0);
    }
    return sums;
  }

  private double integral(double dose) {
    double h = smoothing.bandwidth();
    return h
        * (halfIntegral((dose - smoothing.grid().low()) / h)
            + halfIntegral((smoothing.grid().high() - dose) / h));
  }

  /** The integral from 0 to z of the kernel with height 1 and bandwidth 1. */
  private double halfIntegral(double z) {
    if (smoothing.kernel() == Kernel.GAUSSIAN) {
      return Erf.value(z / Math.sqrt(2)) / (2 * Normal.PEAK);
    }
    double within = Math.min(z, 1);
    return within - within * within * within / 3;
  }
}
