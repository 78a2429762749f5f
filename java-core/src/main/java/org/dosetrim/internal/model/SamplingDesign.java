package org.dosetrim.internal.model;

import java.io.Serializable;
import org.dosetrim.internal.audit.DataSummary;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Runner;

/**
 * How the subjects were sampled: their weights, their independent units, and any strata of those. A
 * unit is a cluster, or a subject where there are no clusters.
 *
 * @param meanWeight divides every weight, so that their mean is 1
 */
public record SamplingDesign(long subjects, double meanWeight, boolean clustered, Strata strata)
    implements Serializable {
  static SamplingDesign of(Runner runner, DataSummary summary) {
    Layout layout = runner.layout();
    return new SamplingDesign(
        summary.rows(),
        summary.totalWeight() / summary.rows(),
        layout.has(Part.CLUSTER),
        layout.has(Part.STRATA) ? Strata.of(runner) : Strata.NONE);
  }

  public boolean stratified() {
    return strata.count() > 0;
  }

  /** A label that the rows of one unit share, and no other unit of their stratum has. */
  static long unit(Block block, int row) {
    long[] clusters = block.identifiers.get(Part.CLUSTER);
    return clusters == null ? block.origin[row] : clusters[row];
  }

  /**
   * The covariance of two estimates, U / (U - 1) sum(f1 f2) / n^2. With strata, each {@link
   * Stratum} has put its own factor into the sum.
   *
   * @param products sum(f1 f2), where f is a weighted influence value summed within a unit
   * @param n the total weight of the subjects
   */
  public double covariance(double products, long units, double n) {
    return units < 2 ? Double.NaN : (stratified() ? 1 : units / (units - 1.0)) / n / n * products;
  }
}
