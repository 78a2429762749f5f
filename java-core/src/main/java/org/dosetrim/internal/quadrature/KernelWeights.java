package org.dosetrim.internal.quadrature;

import static org.dosetrim.internal.vector.Backend.MATH;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.doses.Grid;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * W(u) = K(z) (c0 + c1 z + ...), with z = (u - a) / h. The coefficients give W the moments of its
 * {@link WeightShape}, over the grid's range and by the quadrature in use. Nothing is divided by
 * INT W du, which may be zero. The dose {@link DoseSpace#ZERO} has no kernel: W is 1 there and 0
 * elsewhere.
 */
final class KernelWeights extends DoseWeights {
  /** Scaled to a unit diagonal, a system with a smaller determinant has too few nodes in reach. */
  private static final double SINGULAR = 1e-10;

  private final KernelSmoothing smoothing;
  private final double perBandwidth;
  private final int[] zeros;

  /** By power, then by dose. They are all zero at a dose where the kernel has too little mass. */
  private final double[][] coefficients;

  KernelWeights(KernelSmoothing smoothing, double[] given, List<WeightShape> shapes) {
    super(
        Arrays.stream(given).map(a -> a == DoseSpace.ZERO ? smoothing.grid().low() : a).toArray(),
        1 / smoothing.bandwidth());
    this.smoothing = smoothing;
    perBandwidth = 1 / smoothing.bandwidth();
    zeros = IntStream.range(0, count).filter(d -> given[d] == DoseSpace.ZERO).toArray();
    boolean debias = smoothing.debias();
    int terms =
        shapes.stream()
            .mapToInt(shape -> shape.moments(debias).length + shape.power(debias))
            .max()
            .orElseThrow();
    coefficients = new double[terms][stride];
    double[][] moments = kernelMoments(2 * terms - 1);
    for (int d = 0; d < count; d++) {
      if (given[d] != DoseSpace.ZERO && moments[d][0] * perBandwidth > 1e-100) {
        double[] polynomial = solve(moments[d], shapes.get(d).moments(debias));
        for (int j = 0; j < polynomial.length; j++) {
          coefficients[j + shapes.get(d).power(debias)][d] = polynomial[j];
        }
      }
    }
  }

  private static double[] solve(double[] kernelMoments, double[] wanted) {
    int terms = wanted.length;
    if (terms == 1) {
      return new double[] {wanted[0] / kernelMoments[0]};
    }
    double[] sizes =
        IntStream.range(0, terms).mapToDouble(j -> Math.sqrt(kernelMoments[2 * j])).toArray();
    DMatrixRMaj system = new DMatrixRMaj(terms, terms);
    Arrays.setAll(
        system.data,
        i -> kernelMoments[i / terms + i % terms] / sizes[i / terms] / sizes[i % terms]);
    if (!(CommonOps_DDRM.det(system) > SINGULAR)) {
      return new double[0];
    }
    DMatrixRMaj solution = new DMatrixRMaj(terms, 1);
    CommonOps_DDRM.solve(
        system,
        new DMatrixRMaj(IntStream.range(0, terms).mapToDouble(j -> wanted[j] / sizes[j]).toArray()),
        solution);
    return IntStream.range(0, terms).mapToDouble(j -> solution.get(j) / sizes[j]).toArray();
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
  int degree() {
    return coefficients.length - 1;
  }

  @Override
  public void at(double u, double[] out) {
    if (!smoothing.grid().covers(u)) {
      Arrays.fill(out, 0, stride, 0);
      for (int d : zeros) {
        out[d] = u == DoseSpace.ZERO ? 1 : 0;
      }
      return;
    }
    smoothing.kernel().values(u, doses, perBandwidth, count, out);
    MATH.multiplyByPolynomials(coefficients, u, doses, perBandwidth, count, out);
  }
}
