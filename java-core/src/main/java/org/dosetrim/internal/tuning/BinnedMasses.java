package org.dosetrim.internal.tuning;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.math.GaussRule;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.quadrature.Rule;

/**
 * Masses at many doses, kept as a few moments in each narrow bin. Sums against a kernel much wider
 * than a bin come out as if every dose had been kept.
 */
final class BinnedMasses implements Rule.Masses, Serializable {
  private static final GaussRule NODES = new GaussRule(8);

  private final Grid grid;
  private final double bins;
  private final Map<Long, double[]> moments = new HashMap<>();

  /** The bins fill the grid's range, and their count is a power of two so that they nest. */
  BinnedMasses(Grid grid, double widest) {
    this.grid = grid;
    bins = Math.scalb(1.0, Math.max(0, Math.getExponent((grid.high() - grid.low()) / widest) + 1));
  }

  private double width() {
    return (grid.high() - grid.low()) / bins;
  }

  @Override
  public void add(double dose, double den, double num) {
    double place = (dose - grid.low()) / width();
    long bin = (long) Math.min(place, bins - 1);
    double[] sums = moments.computeIfAbsent(bin, key -> new double[2 * NODES.size]);
    double offset = 2 * (place - bin) - 1;
    double power = 1;
    for (int k = 0; k < NODES.size; k++) {
      sums[k] += den * power;
      sums[NODES.size + k] += num * power;
      power *= offset;
    }
  }

  BinnedMasses merge(BinnedMasses other) {
    other.moments.forEach((bin, sums) -> moments.merge(bin, sums, Pass::add));
    return this;
  }

  /** Gives a few masses for each bin that have the same moments as those added. */
  void scatter(Rule.Masses masses) {
    moments.forEach(
        (bin, sums) -> {
          for (int node = 0; node < NODES.size; node++) {
            double dose = grid.low() + width() * (bin + (1 + NODES.nodes[node]) / 2);
            masses.add(dose, NODES.massAt(node, sums, 0), NODES.massAt(node, sums, NODES.size));
          }
        });
  }

  /** The same masses in the widest bins that are no wider than {@code widest}. */
  BinnedMasses coarsened(double widest) {
    BinnedMasses coarse = new BinnedMasses(grid, widest);
    if (coarse.bins >= bins) {
      return this;
    }
    scatter(coarse);
    return coarse;
  }
}
