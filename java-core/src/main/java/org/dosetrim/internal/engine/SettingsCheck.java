package org.dosetrim.internal.engine;

import java.util.Arrays;
import java.util.Set;
import org.dosetrim.Contrast;
import org.dosetrim.Estimator;
import org.dosetrim.InputException;
import org.dosetrim.Settings;
import org.dosetrim.internal.doses.DiscreteDoses;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.doses.SemicontinuousDoses;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Limits;
import org.dosetrim.internal.text.Text;

/** Refuses settings that are impossible in themselves or for the doses at hand. */
public final class SettingsCheck {
  private SettingsCheck() {}

  public static void check(Settings settings, DoseSpace space, Target target) {
    refuseBoth(settings, Setting.THRESHOLD, Setting.TRIM, "`trim` estimates the threshold");
    refuseBoth(settings, Setting.SOFTNESS, Setting.EPSILON, "They select different indicators");
    checkTarget(settings, target);
    if (target == Target.SLOPE) {
      checkSlope(settings, space);
    }
    if (target == Target.TREND && !space.hasTrend()) {
      throw new InputException(
          "The levels of this treatment have no order, so it has no trend. Give them as numbers, or as an ordered factor or ordered categorical column. Or compare them with estimate_effect.");
    }
    checkCombinations(SplineMethod.orKernel(settings, space), space);
    checkDoses(settings, space);
    checkThreshold(settings, space, target);
    checkCandidates(settings, Setting.SOFTNESS, 1e-6, 10);
    checkCandidates(settings, Setting.EPSILON, 1e-100, 1e100);
    double range = space.grid().high() - space.grid().low();
    checkCandidates(
        settings,
        Setting.BANDWIDTH,
        space instanceof DiscreteDoses ? Double.MIN_VALUE : 1e-9 * range,
        1e100);
    checkShare("level", Setting.LEVEL.in(settings));
    Integer threads = Setting.THREADS.in(settings);
    if (threads != null && threads < 1) {
      throw Text.error("`threads` is %s, but must be at least 1.", threads);
    }
  }

  private static void checkTarget(Settings settings, Target target) {
    boolean hasReference = Setting.REFERENCE.givenIn(settings);
    if (target != Target.EFFECT
        && (hasReference || Setting.CONTRAST.in(settings) != Contrast.DIFFERENCE)) {
      throw Text.error(
          "`%s` belongs to estimate_effect; a %s has none.",
          hasReference ? "reference" : "contrast", Text.name(target));
    }
    double[] threshold = Setting.THRESHOLD.in(settings);
    if (target == Target.EFFECT
        && (Setting.TRIM.givenIn(settings) || (threshold != null && threshold.length > 1))) {
      throw new InputException(
          "An effect needs one fixed `threshold`, since it compares doses among the subjects retained at both. It cannot take `trim` or a threshold for each dose.");
    }
  }

  private static void checkSlope(Settings settings, DoseSpace space) {
    if (space instanceof DiscreteDoses) {
      throw new InputException(
          "A discrete treatment has no slope. Compare its levels with estimate_effect.");
    }
    refuseTrim(settings, "a slope");
    requireSmoothEstimator(settings, "A slope");
    if (Setting.AT.givenIn(settings)
        && Arrays.stream(space.working(Setting.AT.in(settings)))
            .anyMatch(dose -> dose == DoseSpace.ZERO)) {
      throw new InputException(
          "`at` has 0, where this dose has no slope. Leave it out, and use estimate_effect for it.");
    }
  }

  private static void checkCombinations(Settings settings, DoseSpace space) {
    if (Setting.DEBIAS.in(settings)) {
      refuseTrim(settings, "`debias`");
      requireSmoothEstimator(settings, "`debias`");
    }
    if (Setting.BY.givenIn(settings)) {
      refuseTrim(settings, "`by`");
    }
    if (space instanceof SemicontinuousDoses) {
      refuseTrim(settings, "a semicontinuous dose");
    }
    if (Setting.ZERO_THRESHOLD.givenIn(settings)) {
      checkRange(
          "zero_threshold",
          new double[] {Setting.ZERO_THRESHOLD.in(settings)},
          Indicator.MIN_DENSITY,
          1);
      if (!(space instanceof SemicontinuousDoses)) {
        throw new InputException(
            "`zero_threshold` needs `treatment_type` 'semicontinuous'. Leave it out.");
      }
    }
  }

  private static void refuseTrim(Settings settings, String other) {
    if (Setting.TRIM.givenIn(settings)) {
      throw Text.error("`trim` cannot be used with %s. Give a fixed `threshold`.", other);
    }
  }

  /** Whether the estimator can take weights over doses that are negative in places. */
  public static boolean takesSignedWeights(Settings settings) {
    return Set.of(Estimator.TRIMMED, Estimator.UNTRIMMED).contains(Setting.ESTIMATOR.in(settings));
  }

  private static void requireSmoothEstimator(Settings settings, String user) {
    if (!takesSignedWeights(settings)) {
      throw Text.error(
          "%s needs the `estimator` 'trimmed' or 'untrimmed', not '%s'.",
          user, Text.name(Setting.ESTIMATOR.in(settings)));
    }
  }

  public static void checkRows(int doses, int groups) {
    Limits.check(
        "at", (long) doses * groups, Limits.DOSES, "rows, with every dose in every group of `by`");
  }

  private static void refuseBoth(
      Settings settings, Setting<?> first, Setting<?> second, String reason) {
    if (first.givenIn(settings) && second.givenIn(settings)) {
      throw Text.error(
          "Both `%s` and `%s` were given. %s: give one.", first.name(), second.name(), reason);
    }
  }

  private static void checkDoses(Settings settings, DoseSpace space) {
    double[] at = Setting.AT.in(settings);
    if (at != null) {
      if (at.length == 0) {
        throw new InputException("`at` is empty. Give at least one dose, or leave it out.");
      }
      Limits.check("at", at.length, Limits.DOSES, "doses");
      Arrays.stream(at).forEach(dose -> space.check("at", dose));
    }
    if (Setting.REFERENCE.givenIn(settings)) {
      space.check("reference", Setting.REFERENCE.in(settings));
    }
  }

  private static void checkThreshold(Settings settings, DoseSpace space, Target target) {
    if (Setting.TRIM.givenIn(settings)) {
      checkShare("trim", Setting.TRIM.in(settings));
    }
    if (Setting.MIN_THRESHOLD.givenIn(settings)) {
      checkRange(
          "min_threshold",
          new double[] {Setting.MIN_THRESHOLD.in(settings)},
          Indicator.MIN_DENSITY,
          1e100);
      if (!Setting.TRIM.givenIn(settings)) {
        throw new InputException(
            "`min_threshold` limits the thresholds of `trim`. Give `trim`, or leave it out.");
      }
    }
    double[] threshold = Setting.THRESHOLD.in(settings);
    if (threshold != null) {
      checkRange(
          "threshold", threshold, Indicator.MIN_DENSITY, Math.min(space.maxDensity(), 1e100));
      int doses =
          Setting.AT.givenIn(settings)
              ? Setting.AT.in(settings).length
              : space.defaultDoseCount()
                  - (space instanceof SemicontinuousDoses && target == Target.SLOPE ? 1 : 0);
      if (threshold.length != 1 && threshold.length != doses) {
        throw Text.error(
            "`threshold` has %s for %s. Give one, or one for each dose in `at`.",
            Text.count(threshold.length, "value"), Text.count(doses, "dose"));
      }
    }
  }

  private static void checkCandidates(
      Settings settings, Setting<double[]> setting, double min, double max) {
    if (setting.givenIn(settings)) {
      Limits.check(setting.name(), setting.in(settings).length, Limits.CANDIDATES, "candidates");
      checkRange(setting.name(), setting.in(settings), min, max);
    }
  }

  private static void checkRange(String argument, double[] values, double min, double max) {
    for (double value : values) {
      if (!(value >= min && value <= max)) {
        String rule =
            !(value > 0) || Double.isInfinite(value)
                ? "a positive number"
                : value < min ? "at least " + Text.number(min) : "at most " + Text.number(max);
        throw Text.error("`%s` has %s, but must be %s.", argument, value, rule);
      }
    }
  }

  /** Refuses a value that is not strictly between 0 and 1. */
  public static void checkShare(String argument, double value) {
    if (!(value > 0 && value < 1)) {
      throw Text.error("`%s` is %s, but must lie strictly between 0 and 1.", argument, value);
    }
  }
}
