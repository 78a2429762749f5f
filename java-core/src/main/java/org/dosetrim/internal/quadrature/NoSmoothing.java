package org.dosetrim.internal.quadrature;

import java.util.List;
import org.dosetrim.internal.doses.Grid;

/** For a discrete treatment: K(u - a) is 1 where u = a, and an integral is its value at a. */
record NoSmoothing(Grid grid) implements Smoothing {
  @Override
  public double bandwidth() {
    return 0;
  }

  @Override
  public boolean sumsOverNodes() {
    return true;
  }

  @Override
  public boolean stepsOverKernel(double dose) {
    return false;
  }

  @Override
  public DoseWeights weights(double[] levels, List<WeightShape> shapes) {
    return new DoseWeights(levels, 1) {
      @Override
      public void at(double u, double[] out) {
        for (int d = 0; d < count; d++) {
          out[d] = u == doses[d] ? 1 : 0;
        }
      }
    };
  }

  @Override
  public Rule rule(double[] doses, int degree) {
    return new NodeRule(grid, doses, 0, node -> 1);
  }
}
