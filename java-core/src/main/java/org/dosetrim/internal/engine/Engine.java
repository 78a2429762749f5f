package org.dosetrim.internal.engine;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dosetrim.InputException;
import org.dosetrim.Settings;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.doses.SemicontinuousDoses;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.score.Scores;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.score.Trimming;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.tuning.TuningPath;

/** The method from top to bottom: fill in the defaults, let the smoother tune and sum, infer. */
public final class Engine {
  private static final double DEFAULT_SOFTNESS = 0.25;

  /** A result kept from another release may differ in its last digits, most of all under trim. */
  private static final double SAME_ESTIMATE = 1e-6;

  private final PreparedData data;
  private final Settings asked;
  private final Target target;
  private final Optional<String> fallback;
  private List<TuningPath> tuning;

  /** The settings must have passed the {@link SettingsCheck}. */
  public Engine(PreparedData data, Settings settings, Target target) {
    this.data = data;
    this.target = target;
    data.outcome().checkContrast(Setting.CONTRAST.in(settings));
    fallback = SplineMethod.fallback(settings, data.layout.space());
    if (target.byDose()) {
      asked = withDefaults(withDoses(SplineMethod.orKernel(settings, data.layout.space())));
      SettingsCheck.checkRows(Setting.AT.in(asked).length, data.groups(asked).count());
    } else {
      asked = TrendMethod.settings(settings);
    }
  }

  public Inference estimate() {
    SmoothingMethod.Tuned tuned = SmoothingMethod.of(target, asked).fit(data, target, asked);
    tuning = tuned.paths();
    return new Inference(data, tuned.fit());
  }

  /** How the estimate's settings were chosen. */
  public List<TuningPath> tuning() {
    return tuning;
  }

  /** Where the kernel stands in for the spline, what the spline cannot take. */
  public Optional<String> fallback() {
    return fallback;
  }

  /** Estimates again at resolved settings, and refuses nuisances that give other estimates. */
  public static Inference repeat(
      PreparedData data, Target target, Settings resolved, Estimates stored) {
    SettingsCheck.check(resolved, data.layout.space(), target);
    Inference again = new Engine(data, resolved, target).estimate();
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

  /** A slope has no value at the zero of a semicontinuous dose. */
  private Settings withDoses(Settings given) {
    DoseSpace space = data.layout.space();
    Settings settings =
        Setting.AT.givenIn(given)
            ? given
            : given.at(
                Arrays.stream(data.defaultDoses())
                    .filter(dose -> target != Target.SLOPE || dose != DoseSpace.ZERO)
                    .map(space::user)
                    .toArray());
    return target == Target.EFFECT && !Setting.REFERENCE.givenIn(given)
        ? settings.reference(space.user(data.defaultReference()))
        : settings;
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
}
