package org.dosetrim.internal.model;

import java.io.Serializable;
import org.dosetrim.internal.audit.DataSummary;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.Part;

/**
 * How the subjects were sampled: their weights, and their independent units. A unit is a cluster,
 * or a subject where there are no clusters.
 *
 * @param meanWeight divides every weight, so that their mean is 1
 */
public record SamplingDesign(long subjects, double meanWeight, boolean clustered)
    implements Serializable {

  static SamplingDesign of(Layout layout, DataSummary summary) {
    return new SamplingDesign(
        summary.rows(), summary.totalWeight() / summary.rows(), layout.has(Part.CLUSTER));
  }

  /** A label that the rows of one unit share, and that changes from one unit to the next. */
  public long unit(Block block, int row) {
    return clustered ? block.identifiers.get(Part.CLUSTER)[row] : block.origin[row];
  }

  /**
   * The covariance of two estimates, U / (U - 1) * sum(f1 f2) / n^2.
   *
   * @param products sum(f1 f2), where f is a weighted influence value summed within a unit
   * @param n the total weight of the subjects
   */
  public static double covariance(double products, long units, double n) {
    return units < 2 ? Double.NaN : units / (units - 1.0) / n / n * products;
  }
}
