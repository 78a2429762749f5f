package org.dosetrim.internal.score;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.dosetrim.Contrast;
import org.dosetrim.Settings;
import org.dosetrim.internal.settings.Setting;

/** Assembles the score that some settings ask for. */
public final class Scores {
  private Scores() {}

  /** The estimator alone, for a curve at given thresholds. */
  public static Score base(Settings settings) {
    return switch (Setting.ESTIMATOR.in(settings)) {
      case TRIMMED -> new Trimmed();
      case UNTRIMMED -> new Untrimmed();
      case PLUGIN -> new Plugin();
      case DR_SUBSET -> new DrSubset();
      case RATIO_EIF -> new OneStepRatio();
    };
  }

  /** Whether {@code trim} calls for solving for the thresholds, and not for plain quantiles. */
  public static boolean solvesThresholds(Settings settings) {
    return Setting.TRIM.givenIn(settings) && base(settings).trimming() == Trimming.SMOOTH;
  }

  /**
   * A score that writes {@link Moment#PLUGIN_DEN} for each subject, for uses other than estimating.
   */
  public static Score withPluginParts(Score score) {
    return score.moments().contains(Moment.PLUGIN_DEN) ? score : new WithPluginParts(score);
  }

  /** A level is small, so its one-step denominator is noisy, and the plug-in one divides. */
  public static Score ofLevels() {
    return new OneStepRatio();
  }

  /** Each of so many levels less its base. For a ratio, the mean at the base covaries too. */
  public static Score comparingLevels(int count, IntUnaryOperator base, Contrast contrast) {
    int[] bases = IntStream.range(0, count).map(base).toArray();
    return new Comparison(ofLevels(), bases, new boolean[count], contrast);
  }

  static Score of(Estimand estimand) {
    Score score = base(estimand.settings());
    if (solvesThresholds(estimand.settings())) {
      score = new EstimatedThreshold(score, estimand.integralSlopes());
    }
    Contrast contrast = Setting.CONTRAST.in(estimand.settings());
    return switch (estimand.target()) {
      case CURVE -> score;
      case EFFECT ->
          contrast == Contrast.DIFFERENCE
              ? new Effect(score, estimand)
              : new RatioEffect(score, estimand);
      case SLOPE -> new Slope(score, estimand);
      case TREND -> throw new IllegalStateException("a trend has a scoring of its own");
    };
  }
}
