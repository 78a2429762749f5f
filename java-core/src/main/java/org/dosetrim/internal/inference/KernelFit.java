package org.dosetrim.internal.inference;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.dosetrim.internal.data.Heap;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.quadrature.DoseWeights;
import org.dosetrim.internal.score.Moment;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.sums.ScoredEstimand;

/** The paper's estimates, which heaps and gaps in the doses distort. Levels have neither. */
public final class KernelFit implements Fit {
  /**
   * The most of a kernel's weight that heaps may hold. The outcome often jumps at a heap, and that
   * share of the jump becomes bias.
   */
  private static final double MAX_HEAPED = 0.01;

  private static final double MIN_WEIGHT_BESIDE_HEAP = 0.8;

  private final PreparedData data;
  private final ScoredEstimand scored;
  private final List<Heap> heaps;

  /** By group, and then by evaluated dose. */
  private final double[][] heaped;

  private final BitSet inGaps;

  public KernelFit(PreparedData data, ScoredEstimand scored) {
    this.data = data;
    this.scored = scored;
    double[] evaluated = scored.estimand().score().evaluatedDoses(scored.estimand().doses());
    heaps = data.heaps(scored.estimand().groups());
    heaped = heapedShares(evaluated);
    inGaps = DoseGaps.find(data, scored.estimand(), evaluated);
  }

  @Override
  public ScoredEstimand scored() {
    return scored;
  }

  /** The kernel's target is itself smoothed. */
  @Override
  public Estimates withSmoothingError(Estimates sampled) {
    return sampled;
  }

  @Override
  public Doubt doubt(int row, Estimates estimates) {
    int dose = scored.dose(row);
    if (heapedIn(row)[dose] > MAX_HEAPED || referenceIsHeaped(row) || heapInflatesDensity(row)) {
      return Doubt.HEAP;
    }
    boolean effect = scored.estimand().target() == Target.EFFECT;
    return inGaps.get(dose) || (effect && inGaps.get(referenceDose())) ? Doubt.GAP : Doubt.NONE;
  }

  /**
   * A fitted density spreads a heap over the doses around it, beyond the kernel's reach. The
   * weights there sum to too little, by more than three standard errors, and so leave the model
   * uncorrected.
   */
  private boolean heapInflatesDensity(int row) {
    double retained = scored.readout(row).retained(scored.means(row));
    List<Moment> weights = Moment.withRole(scored.readout(row).moments(), Moment.Role.WEIGHT);
    ToDoubleFunction<Moment> upperLimit =
        weight ->
            scored.means(row).of(weight)
                * (1 + 3 / Math.sqrt(scored.sums(row).effectiveN(weight, scored.dose(row))));
    return !heaps.isEmpty()
        && weights.stream()
            .anyMatch(weight -> scored.means(row).of(weight) < MIN_WEIGHT_BESIDE_HEAP * retained)
        && weights.stream().anyMatch(weight -> upperLimit.applyAsDouble(weight) < retained);
  }

  /** Those of the whole sample and of each group. */
  public List<Heap> heaps() {
    return heaps;
  }

  /** An effect's reference enters every row of its group. */
  public boolean referenceIsHeaped(int row) {
    return scored.estimand().target() == Target.EFFECT
        && heapedIn(row)[referenceDose()] > MAX_HEAPED;
  }

  /** An effect's reference is evaluated after the doses of its table. */
  private int referenceDose() {
    return scored.estimand().thresholds().length;
  }

  private double[] heapedIn(int row) {
    return heaped[row / scored.estimand().thresholds().length];
  }

  /** In each group and at each dose, the share of sum(w K(A - a)) that comes from the heaps. */
  private double[][] heapedShares(double[] doses) {
    Groups groups = scored.estimand().groups();
    double[][] shares = new double[groups.count()][doses.length];
    double[] tied = heaps.stream().mapToDouble(Heap::dose).toArray();
    if (tied.length == 0) {
      return shares;
    }
    DoseWeights kernel = scored.estimand().withPlainKernel().smoothing().weights(doses);
    Pass.Summarise<double[][][]> summarise =
        blocks -> {
          double[][][] offAndOnHeaps = new double[groups.count()][2][doses.length];
          double[] near = new double[kernel.stride];
          blocks.forEachRow(
              (block, row) -> {
                double dose = block.get(Part.TREATMENT)[row];
                int onHeap = Arrays.stream(tied).anyMatch(heap -> heap == dose) ? 1 : 0;
                double[] sums = offAndOnHeaps[groups.of(block, row)][onHeap];
                kernel.at(dose, near);
                Arrays.setAll(sums, d -> sums[d] + block.weight(row) * near[d]);
              });
          return offAndOnHeaps;
        };
    double[][][] sums =
        data.runner.run(
            new Pass<>(
                "weighing tied doses",
                groups.with(Part.DOSES),
                summarise,
                Pass.each(Pass::addRows)));
    for (int group = 0; group < shares.length; group++) {
      double[][] own = sums[group];
      Arrays.setAll(shares[group], d -> own[1][d] / (own[0][d] + own[1][d]));
    }
    return shares;
  }
}
