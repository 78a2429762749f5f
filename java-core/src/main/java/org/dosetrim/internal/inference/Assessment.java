package org.dosetrim.internal.inference;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dosetrim.internal.data.Heap;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.quadrature.DoseWeights;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Moment;
import org.dosetrim.internal.score.Score;
import org.dosetrim.internal.sums.ScoredEstimand;

/** Decides how far the estimate at each dose can be trusted. docs/method.md gives the reasons. */
public final class Assessment {
  public static final int MIN_EFFECTIVE_SUBJECTS = 20;
  public static final int MIN_EFFECTIVE_CLUSTERS = 10;
  public static final double MIN_RETAINED = 0.02;
  public static final double MAX_RETAINED = 1.2;

  /** The most of a kernel's weight that heaps may hold. */
  private static final double MAX_HEAPED = 0.1;

  /** A smaller share cannot be told from zero. */
  private static final double NEGLIGIBLE = 1e-9;

  private final PreparedData data;
  private final ScoredEstimand scored;
  private final Score score;
  private final List<Moment> weights;
  private final double[] heaped;

  Assessment(PreparedData data, ScoredEstimand scored) {
    this.data = data;
    this.scored = scored;
    score = scored.estimand().score();
    weights = Moment.withRole(score.moments(), Moment.Role.WEIGHT);
    heaped = heapedShares(data, scored.estimand());
  }

  /** The ratio of two means, or NaN where nothing is retained. */
  public static double ratio(double num, double den) {
    return den > NEGLIGIBLE ? num / den : Double.NaN;
  }

  Doubt at(int dose, double estimate) {
    double retained = score.retained(scored.sums().at(dose));
    if (scored.withoutThreshold().get(dose)) {
      return Doubt.NO_THRESHOLD;
    }
    if (!(retained > NEGLIGIBLE && effectiveN(dose) > 0 && Double.isFinite(estimate))) {
      return Doubt.NO_SUPPORT;
    }
    if (effectiveN(dose) < MIN_EFFECTIVE_SUBJECTS) {
      return Doubt.FEW_SUBJECTS;
    }
    if (data.model.design().clustered()
        && least(weight -> scored.sums().effectiveClusters(weight, dose))
            < MIN_EFFECTIVE_CLUSTERS) {
      return Doubt.FEW_CLUSTERS;
    }
    if (retained < MIN_RETAINED) {
      return Doubt.FEW_RETAINED;
    }
    if (heaped[dose] > MAX_HEAPED || referenceIsHeaped()) {
      return Doubt.HEAP;
    }
    if (retained > MAX_RETAINED) {
      return Doubt.EXCESS_RETAINED;
    }
    boolean possible = estimate >= score.minOfRisks() - NEGLIGIBLE && estimate <= 1 + NEGLIGIBLE;
    return data.summary.binaryOutcome() && !possible ? Doubt.IMPOSSIBLE_RISK : Doubt.NONE;
  }

  /** An effect is only as well informed as its weaker side. */
  double effectiveN(int dose) {
    return least(weight -> scored.sums().effectiveN(weight, dose));
  }

  private double least(ToDoubleFunction<Moment> count) {
    return weights.stream().mapToDouble(count).min().orElseThrow();
  }

  /** Whether an effect's reference has too few subjects for every comparison. */
  public boolean referenceIsSparse() {
    return weights.contains(Moment.REFERENCE_WEIGHT)
        && IntStream.range(0, scored.estimand().thresholds().length)
            .allMatch(
                d -> scored.sums().effectiveN(Moment.REFERENCE_WEIGHT, d) < MIN_EFFECTIVE_SUBJECTS);
  }

  /** Doses beyond those of the table, such as a reference, enter every row. */
  public boolean referenceIsHeaped() {
    return Arrays.stream(heaped)
        .skip(scored.estimand().thresholds().length)
        .anyMatch(share -> share > MAX_HEAPED);
  }

  /** At each evaluated dose, the share of sum(w K(A - a)) that comes from large heaps. */
  private static double[] heapedShares(PreparedData data, Estimand estimand) {
    double[] doses = estimand.score().evaluatedDoses(estimand.doses());
    double[] heaps = data.heaps().stream().mapToDouble(Heap::dose).toArray();
    if (heaps.length == 0) {
      return new double[doses.length];
    }
    DoseWeights kernel = estimand.smoothing().weights(doses);
    Pass.Summarise<double[][]> summarise =
        blocks -> {
          double[][] offAndOnHeaps = new double[2][doses.length];
          double[] near = new double[kernel.stride];
          blocks.forEachRow(
              (block, row) -> {
                double dose = block.get(Part.TREATMENT)[row];
                double[] sums =
                    offAndOnHeaps[Arrays.stream(heaps).anyMatch(heap -> heap == dose) ? 1 : 0];
                kernel.at(dose, near);
                Arrays.setAll(sums, d -> sums[d] + block.weight(row) * near[d]);
              });
          return offAndOnHeaps;
        };
    double[][] sums =
        data.runner.run(
            new Pass<>("weighing tied doses", Part.DOSES, summarise, Pass.each(Pass::add)));
    return IntStream.range(0, doses.length)
        .mapToDouble(d -> sums[1][d] / (sums[0][d] + sums[1][d]))
        .toArray();
  }
}
