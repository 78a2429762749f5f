package org.dosetrim.internal.inference;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.Stream;
import org.dosetrim.internal.data.DoseSpace;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.quadrature.KernelSmoothing;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Target;

/**
 * Finds the doses at which a kernel falls between the few values that a dose takes, as with counts.
 * No outcome is seen in a gap, so nothing corrects the outcome's model there.
 */
final class DoseGaps {
  /** Across a gap of fewer standard deviations of the dose, any model is nearly straight. */
  private static final double COARSE = 0.3;

  /** The widest gap, in the kernel's standard deviations, at which it still sees several values. */
  private static final double WIDEST = 2;

  /** The same where an estimate needs the curve's shape inside the gap. */
  private static final double WIDEST_FOR_SHAPE = 0.8;

  private static final int BELOW = 0;
  private static final int ABOVE = 1;
  private static final int AT = 2;

  private DoseGaps() {}

  /** By the place of each among the doses, which end with any reference. */
  static BitSet find(PreparedData data, Estimand estimand, double[] doses) {
    BitSet found = new BitSet();
    if (!(estimand.smoothing() instanceof KernelSmoothing smoothing) || !data.summary.manyTies()) {
      return found;
    }
    double[][] nearest = data.runner.run(nearestDoses(doses, 1e-9 * data.doseUnit()));
    boolean slope = estimand.target() == Target.SLOPE;
    for (int d = 0; d < doses.length; d++) {
      boolean received = nearest[AT][d] == 0;
      double below = Double.isFinite(nearest[BELOW][d]) ? nearest[BELOW][d] : 0;
      double above = Double.isFinite(nearest[ABOVE][d]) ? nearest[ABOVE][d] : 0;
      double gap = received ? Math.max(below, above) : below + above;
      boolean coarse = gap > COARSE * data.doseUnit();
      boolean needsShape = slope || (smoothing.debias() && !received);
      double widest = coarse && needsShape ? WIDEST_FOR_SHAPE : WIDEST;
      found.set(
          d,
          (coarse || slope) && doses[d] != DoseSpace.ZERO && gap > widest * smoothing.deviation());
    }
    return found;
  }

  /** For each dose, the distance to the nearest received one below it, above it and at it. */
  private static Pass<double[][]> nearestDoses(double[] doses, double rounding) {
    Pass.Summarise<double[][]> summarise =
        blocks -> {
          double[][] nearest = new double[3][doses.length];
          Stream.of(nearest).forEach(side -> Arrays.fill(side, Double.POSITIVE_INFINITY));
          blocks.forEachRow(
              (block, row) -> {
                double received = block.get(Part.TREATMENT)[row];
                for (int d = 0; block.weight(row) > 0 && d < doses.length; d++) {
                  double distance = Math.abs(received - doses[d]);
                  int side = distance <= rounding ? AT : received < doses[d] ? BELOW : ABOVE;
                  if (distance < nearest[side][d]) {
                    nearest[side][d] = side == AT ? 0 : distance;
                  }
                }
              });
          return nearest;
        };
    return new Pass<>(
        "measuring the gaps between doses",
        Part.DOSES,
        summarise,
        Pass.each(
            (left, right) -> {
              Arrays.setAll(left, d -> Math.min(left[d], right[d]));
              return left;
            }));
  }
}
