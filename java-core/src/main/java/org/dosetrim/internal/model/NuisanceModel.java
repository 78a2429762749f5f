package org.dosetrim.internal.model;

import java.io.Serializable;
import java.util.Map;
import org.dosetrim.DensityShape;
import org.dosetrim.internal.audit.DataSummary;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.outcome.Outcome;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.Runner;

/**
 * What turns a row of nuisances into functions of the dose.
 *
 * @param centre the mean outcome, which is taken from every outcome and prediction so that sums
 *     keep their digits
 * @param residuals the kernel-shaped density of each fold, or none for the other densities
 * @param scores null unless the density has the shape "scores"
 */
public record NuisanceModel(
    Layout layout,
    Outcome outcome,
    SamplingDesign design,
    double centre,
    Map<Long, ResidualDensity> residuals,
    ScoreTable scores)
    implements Serializable {
  private static final ResidualDensity GAUSSIAN = new ResidualDensity.Gaussian();

  static NuisanceModel of(Runner runner, DataSummary summary) {
    Layout layout = runner.layout();
    return new NuisanceModel(
        layout,
        Outcome.of(layout, summary),
        SamplingDesign.of(runner, summary),
        summary.outcomes.mean(),
        layout.shape() == DensityShape.KERNEL || layout.shape() == DensityShape.SCORES
            ? ResidualDensities.estimate(runner, summary)
            : Map.of(),
        layout.scores() == null ? null : ScoreTable.of(layout.grid(), layout.scores()));
  }

  /** The nodes between which a {@link Subject} is linear. */
  public Grid grid() {
    return scores == null ? layout.grid() : scores.grid();
  }

  /** For those that read no density from a {@link Subject}, and so need not pay for its shape. */
  public NuisanceModel withoutShape() {
    return new NuisanceModel(layout, outcome, design, centre, Map.of(), null);
  }

  public long rows() {
    return design.subjects();
  }

  ResidualDensity residualDensity(Block block, int row) {
    return residuals.isEmpty() ? GAUSSIAN : residuals.get(block.fold(row));
  }
}
