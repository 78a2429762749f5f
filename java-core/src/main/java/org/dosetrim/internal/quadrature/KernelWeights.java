package org.dosetrim.internal.quadrature;

import static org.dosetrim.internal.vector.Backend.MATH;

import java.util.Arrays;
import org.dosetrim.internal.data.Grid;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * W(u) = K(z) (c0 + c1 z + ...), with z = (u - a) / h. The coefficients make each INT W z^j du take
 * a given value, over the grid's range and by the quadrature in use. The single value 1 gives the
 * paper's kernel. Nothing is divided by INT W du, which may be zero.
 */
final class KernelWeights extends DoseWeights {
  private final KernelSmoothing smoothing;
  private final double perBandwidth;

  /** By power, then by dose. They are all zero at a dose where the kernel has no mass. */
  private final double[][] coefficients;

  KernelWeights(KernelSmoothing smoothing, double[] doses, double... wantedMoments) {
    super(doses, 1 / smoothing.bandwidth());
    this.smoothing = smoothing;
    perBandwidth = 1 / smoothing.bandwidth();
    int terms = wantedMoments.length;
    coefficients = new double[terms][stride];
    double[][] moments = kernelMoments(2 * terms - 1);
    DMatrixRMaj system = new DMatrixRMaj(terms, terms);
    DMatrixRMaj solution = new DMatrixRMaj(terms, 1);
    for (int d = 0; d < count; d++) {
      for (int j = 0; j < terms; j++) {
        System.arraycopy(moments[d], j, system.data, j * terms, terms);
      }
      if (moments[d][0] * perBandwidth > 1e-100
          && CommonOps_DDRM.solve(system, new DMatrixRMaj(wantedMoments), solution)) {
        for (int j = 0; j < terms; j++) {
          coefficients[j][d] = solution.get(j);
        }
      }
    }
  }

  /** For each dose, INT K z^j du for the first few j. */
  private double[][] kernelMoments(int powers) {
    double[][] moments = new double[count][powers];
    KernelFunction kernel = smoothing.kernel();
    Grid grid = smoothing.grid();
    double[] nodes = grid.nodes();
    double[] values = new double[stride];
    for (int node = 0; smoothing.sumsOverNodes() && node < nodes.length; node++) {
      kernel.values(nodes[node], doses, perBandwidth, count, values);
      for (int d = 0; d < count; d++) {
        double term = values[d] * Grid.width(nodes, node);
        for (int j = 0; j < powers; j++) {
          moments[d][j] += term;
          term *= z(nodes[node], d);
        }
      }
    }
    for (int d = 0; !smoothing.sumsOverNodes() && d < count; d++) {
      for (int j = 0; j < powers; j++) {
        moments[d][j] =
            smoothing.bandwidth()
                * (kernel.moment(j, z(grid.high(), d)) - kernel.moment(j, z(grid.low(), d)));
      }
    }
    return moments;
  }

  private double z(double u, int dose) {
    return (u - doses[dose]) * perBandwidth;
  }

  @Override
  public void at(double u, double[] out) {
    if (!smoothing.grid().covers(u)) {
      Arrays.fill(out, 0, stride, 0);
      return;
    }
    smoothing.kernel().values(u, doses, perBandwidth, count, out);
    if (coefficients.length == 1) {
      MATH.multiply(out, coefficients[0], count, out);
      return;
    }
    for (int d = 0; d < count; d++) {
      double polynomial = 0;
      for (int j = coefficients.length - 1; j >= 0; j--) {
        polynomial = polynomial * z(u, d) + coefficients[j][d];
      }
      out[d] *= polynomial;
    }
  }
}
