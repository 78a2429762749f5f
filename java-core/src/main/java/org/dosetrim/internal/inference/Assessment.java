package org.dosetrim.internal.inference;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dosetrim.Interval;
import org.dosetrim.Settings;
import org.dosetrim.internal.data.Heap;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.quadrature.DoseWeights;
import org.dosetrim.internal.score.Moment;
import org.dosetrim.internal.score.Score;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.sums.ScoredEstimand;

/** Decides how far the estimate at each dose can be trusted. docs/method.md gives the reasons. */
public final class Assessment {
  public static final int MIN_EFFECTIVE_SUBJECTS = 20;

  public static final double MIN_RETAINED = 0.02;
  public static final double MAX_RETAINED = 1.2;

  /**
   * The most of a kernel's weight that heaps may hold. The outcome often jumps at a heap, and that
   * share of the jump becomes bias.
   */
  private static final double MAX_HEAPED = 0.01;

  /**
   * The least mean of the weights K(A - a) S / pi, as a share of the retained. With the right
   * density it is 1. The rest of the outcome model's error goes uncorrected.
   */
  public static final double MIN_WEIGHT = 0.5;

  private static final double MIN_WEIGHT_BESIDE_HEAP = 0.8;

  /** With fewer, two more events would move a risk by over its standard error. */
  public static final int MIN_EVENTS = 4;

  /** A smaller share cannot be told from zero. */
  private static final double NEGLIGIBLE = 1e-9;

  private final PreparedData data;
  private final ScoredEstimand scored;
  private final Score score;
  private final List<Moment> weights;
  private final List<Heap> heaps;

  /** By group, and then by evaluated dose. */
  private final double[][] heaped;

  private final BitSet inGaps;

  Assessment(PreparedData data, ScoredEstimand scored) {
    this.data = data;
    this.scored = scored;
    score = scored.estimand().score();
    weights = Moment.withRole(score.moments(), Moment.Role.WEIGHT);
    double[] evaluated = score.evaluatedDoses(scored.estimand().doses());
    heaps = data.heaps(scored.estimand().groups());
    heaped = heapedShares(evaluated);
    inGaps = DoseGaps.find(data, scored.estimand(), evaluated);
  }

  /** The ratio of two means, or NaN where nothing is retained. */
  public static double ratio(double num, double den) {
    return den > NEGLIGIBLE ? num / den : Double.NaN;
  }

  /** Student's intervals allow for few clusters, but not for a handful. */
  public static int minEffectiveClusters(Settings settings) {
    return Setting.INTERVAL.in(settings) == Interval.T ? 5 : 10;
  }

  Doubt at(int row, double estimate) {
    int dose = scored.dose(row);
    double retained = score.retained(scored.means(row));
    double[] means = score.meanOutcomes(scored.means(row), estimate);
    if (scored.withoutThreshold().get(dose)) {
      return Doubt.NO_THRESHOLD;
    }
    if (!(retained > NEGLIGIBLE
        && effectiveN(row) > 0
        && Arrays.stream(means).allMatch(Double::isFinite))) {
      return Doubt.NO_SUPPORT;
    }
    if (!Double.isFinite(estimate)) {
      return means.length > 0 ? Doubt.NO_RATIO : Doubt.NO_SUPPORT;
    }
    if (effectiveN(row) < MIN_EFFECTIVE_SUBJECTS) {
      return Doubt.FEW_SUBJECTS;
    }
    if (data.model.design().clustered()
        && least(weight -> scored.sums(row).effectiveClusters(weight, dose))
            < minEffectiveClusters(scored.estimand().settings())) {
      return Doubt.FEW_CLUSTERS;
    }
    if (retained < MIN_RETAINED) {
      return Doubt.FEW_RETAINED;
    }
    if (heapedIn(row)[dose] > MAX_HEAPED
        || referenceIsHeaped(row)
        || heapInflatesDensity(row, retained)) {
      return Doubt.HEAP;
    }
    if (inGaps.get(dose)
        || (scored.estimand().target() == Target.EFFECT && inGaps.get(referenceDose()))) {
      return Doubt.GAP;
    }
    if (retained > MAX_RETAINED) {
      return Doubt.EXCESS_RETAINED;
    }
    boolean possible =
        Arrays.stream(means).allMatch(mean -> mean >= -NEGLIGIBLE && mean <= 1 + NEGLIGIBLE);
    if (data.summary.binaryOutcome() && !possible) {
      return Doubt.IMPOSSIBLE_RISK;
    }
    return least(scored.means(row)::of) < MIN_WEIGHT * retained ? Doubt.LITTLE_WEIGHT : Doubt.NONE;
  }

  /**
   * Whether a risk has so few events, or so few subjects without one, that the standard error
   * cannot show its doubt. A comparison is spared where the other risk's error is the larger part.
   *
   * @param spread the standard error on the symmetric scale
   */
  boolean hasFewEvents(int row, double estimate, double spread) {
    double[] risks = score.meanOutcomes(scored.means(row), estimate);
    double[] slopes = score.slopesInMeans(scored.means(row));
    IntPredicate few =
        side -> {
          double size = scored.sums(row).effectiveN(weights.get(side), scored.dose(row));
          return size * Math.min(risks[side], 1 - risks[side]) < MIN_EVENTS
              && Math.abs(slopes[side]) * Math.sqrt(MIN_EVENTS) / size > spread;
        };
    return data.summary.binaryOutcome() && IntStream.range(0, risks.length).anyMatch(few);
  }

  /**
   * A fitted density spreads a heap over the doses around it, beyond the kernel's reach. The
   * weights there sum to too little, by more than three standard errors, and so leave the model
   * uncorrected.
   */
  private boolean heapInflatesDensity(int row, double retained) {
    ToDoubleFunction<Moment> upperLimit =
        weight ->
            scored.means(row).of(weight)
                * (1 + 3 / Math.sqrt(scored.sums(row).effectiveN(weight, scored.dose(row))));
    return !heaps.isEmpty()
        && least(scored.means(row)::of) < MIN_WEIGHT_BESIDE_HEAP * retained
        && least(upperLimit) < retained;
  }

  /** An effect is only as well informed as its weaker side. */
  double effectiveN(int row) {
    return least(weight -> scored.sums(row).effectiveN(weight, scored.dose(row)));
  }

  private double least(ToDoubleFunction<Moment> figure) {
    return weights.stream().mapToDouble(figure).min().orElseThrow();
  }

  /** Whether an effect's reference has too few subjects for every comparison. */
  public boolean referenceIsSparse() {
    return weights.contains(Moment.REFERENCE_WEIGHT)
        && IntStream.range(0, scored.estimand().rows())
            .allMatch(
                row ->
                    scored.sums(row).effectiveN(Moment.REFERENCE_WEIGHT, scored.dose(row))
                        < MIN_EFFECTIVE_SUBJECTS);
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
