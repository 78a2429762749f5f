package org.dosetrim.internal.crossfit;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.passes.ArrayRows;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.FitNotes;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.Learnt;
import org.dosetrim.internal.passes.Meter;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Runner;
import org.dosetrim.internal.text.ColumnLabels;

/**
 * The density at each subject's own dose, averaged over the draws of the folds. A subject's kernel
 * shape comes from the other folds, so without this the first draw's noise would survive any number
 * of repeats. The integrals keep that draw's shapes, whose noise cancels over its folds.
 */
public final class OwnDensities {
  private OwnDensities() {}

  /**
   * For a semicontinuous dose, they are those given a positive one.
   *
   * @param parts they hold the doses, the density's mean and sd, and any weights
   */
  public static double[] averaged(CrossFitPlan plan, Map<Part, double[]> parts) {
    double[] mean = new double[plan.frame.rows()];
    Layout full = plan.layout;
    Set<Part> read = new HashSet<>(full.parts());
    read.retainAll(Part.with(Part.DOSE_MODEL, Part.OUTCOME, Part.MU, Part.MU_ZERO));
    read.remove(Part.DENSITY_OBSERVED);
    Layout layout =
        new Layout(
            full.space(), full.shape(), full.scores(), read, List.of(), null, null, FitNotes.NONE);
    Map<Part, double[]> vectors = new EnumMap<>(parts);
    // The engine reads these two, but the conditional density depends on neither.
    vectors.put(Part.OUTCOME, new double[mean.length]);
    vectors.put(Part.ZERO_PROBABILITY, new double[mean.length]);
    for (Folds draw : plan.draws) {
      long[] folds = Arrays.stream(draw.outer()).mapToLong(fold -> fold + 1L).toArray();
      new ArrayRows(layout, vectors, Map.of(), Map.of(Part.FOLD, folds))
          .open(1, Meter.SILENT, runner -> add(runner, 1.0 / plan.draws.size(), mean));
    }
    return mean;
  }

  private static double[] add(Runner stored, double share, double[] sums) {
    PreparedData data = new PreparedData(stored, 0, new Learnt(), ColumnLabels.NONE);
    Subject subject = new Subject(data.model);
    data.runner
        .inOrder("averaging the densities", new Block(data.layout, Part.DOSE_MODEL))
        .forEachRow(
            (block, row) ->
                sums[(int) block.origin[row]] += share * subject.moveTo(block, row).ownDensity());
    return sums;
  }
}
