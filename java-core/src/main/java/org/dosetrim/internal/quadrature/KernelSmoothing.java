package org.dosetrim.internal.quadrature;

import java.util.List;
import org.dosetrim.Quadrature;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.doses.Grid;

/** For a continuous dose: a kernel of the given bandwidth, cut to the grid's range. */
public record KernelSmoothing(
    Grid grid, KernelFunction kernel, Quadrature quadrature, double bandwidth, boolean debias)
    implements Smoothing {

  public KernelSmoothing withBandwidth(double other) {
    return new KernelSmoothing(grid, kernel, quadrature, other, debias);
  }

  /** What to compare with, to see the bias: the debiased kernel, or else one half as wide. */
  public KernelSmoothing lessBiased() {
    return new KernelSmoothing(grid, kernel, quadrature, debias ? bandwidth / 2 : bandwidth, true);
  }

  /** The kernel's standard deviation. */
  public double deviation() {
    return bandwidth * Math.sqrt(kernel.variance);
  }

  @Override
  public boolean sumsOverNodes() {
    return quadrature == Quadrature.GRID;
  }

  @Override
  public boolean stepsOverKernel(double dose) {
    double gap = grid.node(grid.cell(dose) + 1) - grid.node(grid.cell(dose));
    return sumsOverNodes() && dose != DoseSpace.ZERO && bandwidth < kernel.minBandwidthPerGap * gap;
  }

  @Override
  public DoseWeights weights(double[] doses, List<WeightShape> shapes) {
    return new KernelWeights(this, doses, shapes);
  }

  /** A polynomial factor makes the weights turn faster, so they need narrower panels. */
  @Override
  public Rule rule(double[] doses, int degree) {
    return rule(doses, bandwidth / (1 + 0.15 * degree), kernel.corners);
  }

  /** Whether {@link #sharedRule} is as accurate as each bandwidth's own. */
  public boolean sharesExactly() {
    return sumsOverNodes() || !kernel.corners;
  }

  /** One rule for every bandwidth from {@code smallest} up to this one. */
  public Rule sharedRule(double[] doses, double smallest) {
    // The corners of many kernels cannot all be panel edges, so the panels are made narrow instead.
    return rule(doses, kernel.corners ? smallest / 4 : smallest, false);
  }

  private Rule rule(double[] doses, double resolved, boolean cutAtCorners) {
    double[] nodes = grid.nodes();
    return sumsOverNodes()
        ? new NodeRule(grid, doses, kernel.reach * bandwidth, node -> Grid.width(nodes, node))
        : new PanelRule(grid, doses, resolved, kernel.reach * bandwidth, cutAtCorners);
  }
}
