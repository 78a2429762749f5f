package org.dosetrim.internal.model;

import java.io.Serializable;
import java.util.Map;
import org.dosetrim.DensityShape;
import org.dosetrim.internal.data.Block;
import org.dosetrim.internal.data.DataSummary;
import org.dosetrim.internal.data.Grid;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.data.Runner;

/**
 * What turns a row of nuisances into functions of the dose.
 *
 * @param centre the mean outcome, which is taken from every outcome and prediction so that sums
 *     keep their digits
 * @param residuals the kernel-shaped density of each fold, or none for the other densities
 */
public record NuisanceModel(
    Layout layout, SamplingDesign design, double centre, Map<Long, ResidualDensity> residuals)
    implements Serializable {
  private static final ResidualDensity GAUSSIAN = new ResidualDensity.Gaussian();

  static NuisanceModel of(Runner runner, DataSummary summary) {
    Layout layout = runner.layout();
    return new NuisanceModel(
        layout,
        SamplingDesign.of(layout, summary),
        summary.outcomes.mean(),
        layout.shape() == DensityShape.KERNEL
            ? ResidualDensities.estimate(runner, summary)
            : Map.of());
  }

  public Grid grid() {
    return layout.grid();
  }

  public long rows() {
    return design.subjects();
  }

  ResidualDensity residualDensity(Block block, int row) {
    return residuals.isEmpty() ? GAUSSIAN : residuals.get(block.fold(row));
  }
}
