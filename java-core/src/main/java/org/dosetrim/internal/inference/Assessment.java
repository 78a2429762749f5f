package org.dosetrim.internal.inference;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dosetrim.Interval;
import org.dosetrim.Settings;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.score.Moment;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.sums.ScoredEstimand;

/** Decides how far the estimate at each dose can be trusted. docs/method.md gives the reasons. */
public final class Assessment {
  public static final int MIN_EFFECTIVE_SUBJECTS = 20;

  public static final double MIN_RETAINED = 0.02;
  public static final double MAX_RETAINED = 1.2;

  /**
   * The least mean of the weights K(A - a) S / pi, as a share of the retained. With the right
   * density it is 1. The rest of the outcome model's error goes uncorrected.
   */
  public static final double MIN_WEIGHT = 0.5;

  /** With fewer, two more events would move a risk by over its standard error. */
  public static final int MIN_EVENTS = 4;

  /** A smaller share cannot be told from zero. */
  private static final double NEGLIGIBLE = 1e-9;

  private final PreparedData data;
  private final ScoredEstimand scored;
  private final Fit fit;
  private final List<Moment> weights;

  Assessment(PreparedData data, Fit fit) {
    this.data = data;
    this.fit = fit;
    scored = fit.scored();
    weights = Moment.withRole(scored.readout(0).moments(), Moment.Role.WEIGHT);
  }

  /** The ratio of two means, or NaN where nothing is retained. */
  public static double ratio(double num, double den) {
    return den > NEGLIGIBLE ? num / den : Double.NaN;
  }

  /** Student's intervals allow for few clusters, but not for a handful. */
  public static int minEffectiveClusters(Settings settings) {
    return Setting.INTERVAL.in(settings) == Interval.T ? 5 : 10;
  }

  /** Why a row has no estimate, or {@link Doubt#NONE} if it has one. */
  Doubt absence(int row, double estimate) {
    double[] means = scored.readout(row).meanOutcomes(scored.means(row), estimate);
    if (scored.withoutThreshold().get(scored.dose(row))) {
      return Doubt.NO_THRESHOLD;
    }
    if (!(retained(row) > NEGLIGIBLE
        && effectiveN(row) > 0
        && Arrays.stream(means).allMatch(Double::isFinite))) {
      return Doubt.NO_SUPPORT;
    }
    if (!Double.isFinite(estimate)) {
      return means.length > 0 ? Doubt.NO_RATIO : Doubt.NO_SUPPORT;
    }
    return Doubt.NONE;
  }

  /** Why to distrust a row that has an estimate. */
  Doubt doubt(int row, Estimates estimates) {
    if (effectiveN(row) < MIN_EFFECTIVE_SUBJECTS) {
      return Doubt.FEW_SUBJECTS;
    }
    if (data.model.design().clustered()
        && least(weight -> scored.sums(row).effectiveClusters(weight, scored.dose(row)))
            < minEffectiveClusters(scored.estimand().settings())) {
      return Doubt.FEW_CLUSTERS;
    }
    if (retained(row) < MIN_RETAINED) {
      return Doubt.FEW_RETAINED;
    }
    Doubt ofSmoother = fit.doubt(row, estimates);
    if (ofSmoother != Doubt.NONE) {
      return ofSmoother;
    }
    if (retained(row) > MAX_RETAINED) {
      return Doubt.EXCESS_RETAINED;
    }
    double[] means = scored.readout(row).meanOutcomes(scored.means(row), estimates.values()[row]);
    boolean possible =
        Arrays.stream(means).allMatch(mean -> mean >= -NEGLIGIBLE && mean <= 1 + NEGLIGIBLE);
    if (data.summary.binaryOutcome() && !possible) {
      return Doubt.IMPOSSIBLE_RISK;
    }
    if (least(scored.means(row)::of) < MIN_WEIGHT * retained(row)) {
      return Doubt.LITTLE_WEIGHT;
    }
    return hasFewEvents(row, means, estimates.spread(row)) ? Doubt.FEW_EVENTS : Doubt.NONE;
  }

  double retained(int row) {
    return scored.readout(row).retained(scored.means(row));
  }

  /**
   * Whether a risk has so few events, or so few subjects without one, that the standard error
   * cannot show its doubt. A comparison is spared where the other risk's error is the larger part.
   *
   * @param spread the standard error on the symmetric scale
   */
  private boolean hasFewEvents(int row, double[] risks, double spread) {
    double[] slopes = scored.readout(row).slopesInMeans(scored.means(row));
    IntPredicate few =
        side -> {
          double size = scored.sums(row).effectiveN(weights.get(side), scored.dose(row));
          return size * Math.min(risks[side], 1 - risks[side]) < MIN_EVENTS
              && Math.abs(slopes[side]) * Math.sqrt(MIN_EVENTS) / size > spread;
        };
    return data.summary.binaryOutcome() && IntStream.range(0, risks.length).anyMatch(few);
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
}
