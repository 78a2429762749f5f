package org.dosetrim.internal.engine;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.dosetrim.InputException;
import org.dosetrim.Settings;
import org.dosetrim.internal.data.DoseSpace;
import org.dosetrim.internal.data.SemicontinuousDoses;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Scores;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.score.Trimming;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.sums.ScoredEstimand;
import org.dosetrim.internal.thresholds.Thresholds;
import org.dosetrim.internal.tuning.Tuner;
import org.dosetrim.internal.tuning.TuningPath;

/** The method from top to bottom: fill in the defaults, tune, find the thresholds, sum, infer. */
public final class Engine {
  private static final double DEFAULT_SOFTNESS = 0.25;

  /** A result kept from another release may differ in its last digits, most of all under trim. */
  private static final double SAME_ESTIMATE = 1e-6;

  private final PreparedData data;
  private final Settings asked;
  private final Target target;
  private final Tuner tuner;

  /** The settings must have passed the {@link SettingsCheck}. */
  public Engine(PreparedData data, Settings settings, Question question) {
    this.data = data;
    target = question.target;
    SettingsCheck.checkOutcomes(settings, data.summary);
    asked = withDefaults(question.withDefaults(settings, data));
    SettingsCheck.checkRows(Setting.AT.in(asked).length, data.groups(Setting.BY.in(asked)).count());
    tuner = new Tuner(data, asked);
  }

  public Inference estimate() {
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
    return new Inference(data, scored);
  }

  public List<TuningPath> tuning() {
    return tuner.paths();
  }

  /** Estimates again at resolved settings, and refuses nuisances that give other estimates. */
  public static Inference repeat(
      PreparedData data, Target target, Settings resolved, Estimates stored) {
    SettingsCheck.check(resolved, data.layout.space(), Question.of(target));
    Inference again = new Engine(data, resolved, Question.of(target)).estimate();
    for (int d = 0; d < stored.values().length; d++) {
      double now =
          again.estimand().rows() == stored.values().length
              ? again.estimates().values()[d]
              : Double.NaN;
      double slack = SAME_ESTIMATE * (Math.abs(now) + data.summary.outcomes.sd());
      if (!Double.isNaN(stored.values()[d]) && !(Math.abs(stored.values()[d] - now) <= slack)) {
        throw new InputException(
            "The nuisances of `result` have changed since it was estimated. Estimate it again.");
      }
    }
    return again;
  }

  private Settings withDefaults(Settings given) {
    Settings settings = given;
    if (Scores.base(settings).trimming() == Trimming.NONE) {
      return settings
          .with("threshold", null)
          .with("trim", null)
          .with("min_threshold", null)
          .with("zero_threshold", null)
          .with("softness", null)
          .with("epsilon", null);
    }
    if (!Setting.THRESHOLD.givenIn(settings) && !Setting.TRIM.givenIn(settings)) {
      settings = settings.threshold(data.defaultThreshold());
    }
    if (data.layout.space() instanceof SemicontinuousDoses
        && !Setting.ZERO_THRESHOLD.givenIn(settings)
        && Setting.THRESHOLD.in(settings).length == 1) {
      settings = settings.zeroThreshold(data.defaultZeroThreshold());
    }
    boolean indicatorGiven =
        Setting.SOFTNESS.givenIn(settings) || Setting.EPSILON.givenIn(settings);
    return indicatorGiven ? settings : settings.softness(DEFAULT_SOFTNESS);
  }

  private ScoredEstimand score(Settings resolved) {
    return Scores.solvesThresholds(resolved)
        ? Thresholds.solve(data, resolved)
        : ScoredEstimand.of(data.runner, Estimand.of(data, target, resolved, thresholds(resolved)));
  }

  private double[] thresholds(Settings resolved) {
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
    return new ScoredEstimand(limited, scored.groups(), scored.withoutThreshold());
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
