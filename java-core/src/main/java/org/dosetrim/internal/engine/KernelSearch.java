package org.dosetrim.internal.engine;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.dosetrim.Settings;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Scores;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.sums.ScoredEstimand;
import org.dosetrim.internal.thresholds.Thresholds;
import org.dosetrim.internal.tuning.Tuner;

/** The paper's way to its sums: tune, find the thresholds, and score every subject. */
final class KernelSearch {
  private final PreparedData data;
  private final Target target;
  private final Settings asked;
  private final Tuner tuner;

  KernelSearch(PreparedData data, Target target, Settings asked) {
    this.data = data;
    this.target = target;
    this.asked = asked;
    tuner = new Tuner(data, asked);
  }

  SmoothingMethod.Tuned run() {
    if (Setting.EPSILON.givenIn(asked) || Scores.base(asked).needsPositiveDensities()) {
      data.requirePositiveDensities();
    }
    ScoredEstimand scored = score(tuner.tune());
    boolean automaticEpsilon = Arrays.equals(Setting.EPSILON.in(asked), new double[0]);
    if (automaticEpsilon && Scores.solvesThresholds(asked)) {
      scored = keepEpsilonUnderThresholds(scored);
    }
    Double min = Setting.MIN_THRESHOLD.in(scored.estimand().settings());
    double[] thresholds = scored.estimand().thresholds();
    for (int d = 0; min != null && d < thresholds.length; d++) {
      scored.withoutThreshold().set(d, scored.withoutThreshold().get(d) || thresholds[d] < min);
    }
    ScoredEstimand summed = scored;
    return new SmoothingMethod.Tuned(() -> summed, tuner.paths());
  }

  private ScoredEstimand score(Settings resolved) {
    return Scores.solvesThresholds(resolved)
        ? Thresholds.solve(data, resolved)
        : ScoredEstimand.of(
            data.runner, Estimand.of(data, target, resolved, thresholds(data, resolved)));
  }

  /** One for each dose. */
  static double[] thresholds(PreparedData data, Settings resolved) {
    double[] doses = data.layout.space().working(Setting.AT.in(resolved));
    if (Setting.TRIM.givenIn(resolved)) {
      return Thresholds.quantiles(data, doses, Setting.TRIM.in(resolved));
    }
    double[] given =
        Objects.requireNonNullElse(Setting.THRESHOLD.in(resolved), new double[] {Double.NaN});
    Double atZero = Setting.ZERO_THRESHOLD.in(resolved);
    return IntStream.range(0, doses.length)
        .mapToDouble(
            d ->
                doses[d] == DoseSpace.ZERO && atZero != null
                    ? atZero
                    : given[given.length > 1 ? d : 0])
        .toArray();
  }

  /**
   * An automatic epsilon must stay under a quarter of every threshold, but under {@code trim} those
   * are known only once solved, and move with epsilon. So it is first lowered to a fifth of the
   * smallest, which leaves room for that, and then if need be to its least. A dose whose threshold
   * is still too small has none, which the resolved settings record as their min_threshold.
   */
  private ScoredEstimand keepEpsilonUnderThresholds(ScoredEstimand first) {
    ScoredEstimand scored = first;
    for (int round = 0; round < 2; round++) {
      double epsilon = scored.estimand().indicator().width();
      double smallest = smallestThreshold(scored);
      if (epsilon > smallest / 4 && epsilon > tuner.minEpsilon()) {
        scored = score(tuner.tuneEpsilonUpTo(round == 0 ? smallest / 5 : tuner.minEpsilon()));
      }
    }
    double min =
        Math.max(
            4 * scored.estimand().indicator().width(),
            Objects.requireNonNullElse(Setting.MIN_THRESHOLD.in(asked), 0.0));
    if (smallestThreshold(scored) >= min) {
      return scored;
    }
    Estimand solved = scored.estimand();
    Estimand limited = solved.with(target, solved.settings().minThreshold(min));
    return new ScoredEstimand(
        limited, scored.scoring(), scored.groups(), scored.withoutThreshold());
  }

  private static double smallestThreshold(ScoredEstimand scored) {
    double[] thresholds = scored.estimand().thresholds();
    return IntStream.range(0, thresholds.length)
        .filter(d -> !scored.withoutThreshold().get(d))
        .mapToDouble(d -> thresholds[d])
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }
}
