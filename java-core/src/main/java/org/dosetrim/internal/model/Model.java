package org.dosetrim.internal.model;

import java.io.Serializable;
import java.util.Map;
import org.dosetrim.DensityShape;
import org.dosetrim.internal.data.Block;
import org.dosetrim.internal.data.Grid;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.data.Runner;
import org.dosetrim.internal.data.Survey;

/**
 * What turns a row of nuisances into functions of the dose.
 *
 * @param centre taken from every outcome and prediction, so that sums keep their digits
 * @param meanWeight divides every weight
 * @param shapes the kernel-shaped density of each fold, or none for the other densities
 */
public record Model(
    Layout layout, long rows, double centre, double meanWeight, Map<Long, Shape> shapes)
    implements Serializable {
  private static final Shape GAUSSIAN = new Shape.Gaussian();

  public static Model of(Runner runner, Survey survey) {
    Layout layout = runner.layout();
    return new Model(
        layout,
        survey.rows(),
        survey.outcomes.mean(),
        survey.doses.totalWeight() / survey.rows(),
        layout.shape() == DensityShape.KERNEL ? ResidualShapes.estimate(runner, survey) : Map.of());
  }

  public Grid grid() {
    return layout.grid();
  }

  Shape shape(Block block, int row) {
    return shapes.isEmpty() ? GAUSSIAN : shapes.get(block.fold(row));
  }
}
