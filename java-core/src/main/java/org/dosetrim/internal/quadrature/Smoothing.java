package org.dosetrim.internal.quadrature;

import java.io.Serializable;
import org.dosetrim.Kernel;
import org.dosetrim.Quadrature;
import org.dosetrim.internal.data.Grid;

/**
 * How to smooth and integrate over doses. A discrete treatment uses only the grid.
 *
 * @param bandwidth the paper's h
 */
public record Smoothing(
    Grid grid, boolean discrete, Kernel kernel, Quadrature quadrature, double bandwidth)
    implements Serializable {
  /** The Gaussian kernel is below 3e-18 of its peak past this many bandwidths. */
  private static final double GAUSSIAN_REACH = 9;

  public Smoothing withBandwidth(double other) {
    return new Smoothing(grid, discrete, kernel, quadrature, other);
  }

  public boolean sumsOverNodes() {
    return discrete || quadrature == Quadrature.GRID;
  }

  /** Whether the sum over nodes is too coarse to see the kernel at a dose. */
  public boolean stepsOverKernel(double dose) {
    double gap = grid.node(grid.cell(dose) + 1) - grid.node(grid.cell(dose));
    return !discrete
        && sumsOverNodes()
        && bandwidth < (kernel == Kernel.GAUSSIAN ? 0.45 : 0.95) * gap;
  }

  /** How far from a dose the kernel matters in an integral. */
  double reach() {
    return discrete ? 0 : kernel == Kernel.GAUSSIAN ? GAUSSIAN_REACH * bandwidth : bandwidth;
  }

  /** The rule for integrals against the kernel at these doses. */
  public Rule rule(double[] doses) {
    if (sumsOverNodes()) {
      return new NodeRule(this, doses);
    }
    return new PanelRule(grid, doses, bandwidth, reach(), kernel == Kernel.EPANECHNIKOV);
  }

  /** One rule for every bandwidth from {@code smallest} up to this one. */
  public Rule sharedRule(double[] doses, double smallest) {
    if (sumsOverNodes()) {
      return new NodeRule(this, doses);
    }
    // The parabola's corners cannot all be panel edges, so the panels are made narrow instead.
    return new PanelRule(
        grid, doses, kernel == Kernel.GAUSSIAN ? smallest : smallest / 4, reach(), false);
  }
}
