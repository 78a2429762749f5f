package org.dosetrim.internal.sums;

import static org.dosetrim.internal.vector.Backend.MATH;

import java.util.Arrays;
import java.util.Set;
import org.dosetrim.internal.model.SamplingDesign;
import org.dosetrim.internal.model.Stratum;
import org.dosetrim.internal.model.UnitCursor;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.score.Moment;
import org.dosetrim.internal.score.MomentValues;
import org.dosetrim.internal.score.Readout;
import org.dosetrim.internal.score.Trimming;
import org.dosetrim.internal.vector.Arithmetic;

/** Adds subjects' moments to {@link MomentSums}, one unit of the sampling design after another. */
final class UnitAccumulator {
  /** Units are gathered so that their outer products can be added in one blocked step. */
  private static final int UNITS_PER_STEP = 32;

  private final MomentSums total;
  private final Moment[] covarying;
  private final Moment[] means;
  private final Moment[] weights;
  private final int doses;

  /** Only under hard trimming is a unit either retained or not, and so worth counting. */
  private final int countedDoses;

  /** The doses at which a unit's vector holds its influence value: all, or none. */
  private final int influenceDoses;

  private final double[] vectors;

  /** The current cluster's sum of each weight, or null where there are no clusters. */
  private final MomentValues cluster;

  private int gathered;
  private final UnitCursor cursor;

  /** Those of the gathered units, or null where there are no strata. */
  private final Stratum[] strata;

  UnitAccumulator(Readout score, int doses, SamplingDesign design) {
    Set<Moment> moments = score.moments();
    countedDoses = score.trimming() == Trimming.HARD ? doses : 0;
    influenceDoses = score.givesInfluence() ? doses : 0;
    total = new MomentSums(moments, doses, design);
    cursor = new UnitCursor(design);
    strata = design.stratified() ? new Stratum[UNITS_PER_STEP] : null;
    covarying = total.covarying.toArray(Moment[]::new);
    means = Moment.withRole(moments, Moment.Role.MEAN).toArray(Moment[]::new);
    weights = Moment.withRole(moments, Moment.Role.WEIGHT).toArray(Moment[]::new);
    this.doses = doses;
    cluster = design.clustered() ? new MomentValues(doses + Arithmetic.LANES) : null;
    vectors = new double[UNITS_PER_STEP * total.stride];
  }

  void add(Block block, int row, MomentValues values, double weight) {
    if (cursor.enters(block, row)) {
      endCluster();
      if (gathered == UNITS_PER_STEP) {
        flush();
      }
      if (strata != null) {
        strata[gathered] = cursor.stratum();
      }
      vectors[gathered++ * total.stride + total.weightEntry + 1] = 1;
    }
    if (weight == 0) {
      return;
    }
    int start = (gathered - 1) * total.stride;
    for (int k = 0; k < covarying.length; k++) {
      MATH.addScaled(values.of(covarying[k]), doses, weight, vectors, start + k * doses);
    }
    vectors[start + total.weightEntry] += weight;
    for (Moment moment : means) {
      MATH.addScaled(values.of(moment), doses, weight, total.sums.of(moment), 0);
    }
    for (Moment moment : weights) {
      MATH.addWithSquares(
          values.of(moment), doses, weight, total.sums.of(moment), total.squares.of(moment));
      if (cluster != null) {
        MATH.addScaled(values.of(moment), doses, weight, cluster.of(moment), 0);
      }
    }
  }

  private void endCluster() {
    for (int k = 0; cluster != null && k < weights.length; k++) {
      double[] sums = cluster.of(weights[k]);
      double[] squares = total.clusterSquares.of(weights[k]);
      for (int d = 0; d < doses; d++) {
        squares[d] += sums[d] * sums[d];
        sums[d] = 0;
      }
    }
  }

  private void flush() {

    int den = total.covarying.indexOf(Moment.DEN) * doses;
    for (int start = 0; start < gathered * total.stride; start += total.stride) {
      for (int d = 0; d < countedDoses; d++) {
        total.unitsRetained[d] += vectors[start + den + d] > 0 ? 1 : 0;
      }
      for (int d = 0; d < influenceDoses; d++) {
        double square = vectors[start + d] * vectors[start + d];
        total.fourthPowers[d] += square * square;
      }
      total.weightedUnits += vectors[start + total.weightEntry] > 0 ? 1 : 0;
    }
    for (int unit = 0; strata != null && unit < gathered; unit++) {
      total.stratify(strata[unit], vectors, unit * total.stride);
    }
    MATH.addOuterProducts(vectors, gathered, total.stride, total.products);
    total.units += gathered;
    gathered = 0;
    Arrays.fill(vectors, 0);
  }

  MomentSums finish() {
    endCluster();
    flush();
    return total;
  }
}
