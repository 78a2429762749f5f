package org.dosetrim.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dosetrim.Contrast;
import org.dosetrim.DoseScale;
import org.dosetrim.Estimator;
import org.dosetrim.Interval;
import org.dosetrim.Settings;
import org.dosetrim.internal.doses.DiscreteDoses;
import org.dosetrim.internal.engine.Engine;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.levels.Levels;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Scores;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.score.Trimming;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.spline.SplineFit;
import org.dosetrim.internal.text.Text;

/** The words for a curve, an effect or a slope. */
final class DoseWords implements ResultWords {

  private final PreparedData data;
  private final Inference inference;
  private final Estimand estimand;
  private final Settings settings;
  private final Optional<String> fallback;
  private final boolean spline;
  private final Layout layout;
  private final Study study;
  private final Trimming trimming;
  private final boolean trims;
  private final boolean smooths;

  /** The plug-in estimator reads mu at the dose itself, and has no standard error. */
  private final boolean plugin;

  /** The reference dose in words, or null where there is none. */
  private final String reference;

  DoseWords(PreparedData data, Inference inference, Engine engine) {
    fallback = engine.fallback();
    spline = inference.fit() instanceof SplineFit;
    this.data = data;
    this.inference = inference;
    estimand = inference.estimand();
    settings = estimand.settings();
    layout = data.layout;
    study = Study.of(data);
    trimming = Scores.base(settings).trimming();
    trims = trimming != Trimming.NONE;
    smooths = !(layout.space() instanceof DiscreteDoses);
    plugin = Setting.ESTIMATOR.in(settings) == Estimator.PLUGIN;
    reference =
        Setting.REFERENCE.givenIn(settings)
            ? layout.describe(Setting.REFERENCE.in(settings))
            : null;
  }

  @Override
  public String label() {
    return switch (estimand.target()) {
      case CURVE -> study.measure();
      default -> Text.fill("change in %s per unit of %s", study.measure(), study.treatment());
      case EFFECT ->
          Text.fill(
              inContrast(
                  "change in %s from %s = %s",
                  "ratio of %s to that at %s = %s", "odds ratio of %s against %s = %s"),
              Setting.CONTRAST.in(settings) == Contrast.ODDS_RATIO
                  ? study.outcome()
                  : study.measure(),
              study.treatment(),
              reference);
    };
  }

  private String inContrast(String difference, String ratio, String oddsRatio) {
    return switch (Setting.CONTRAST.in(settings)) {
      case DIFFERENCE -> difference;
      case RATIO -> ratio;
      case ODDS_RATIO -> oddsRatio;
    };
  }

  @Override
  public List<String> heading() {
    String what =
        switch (estimand.target()) {
          case CURVE -> "dose-response curve";
          case EFFECT -> inContrast("effects", "ratios", "odds ratios") + " against " + reference;
          default -> "slope";
        };

    String title =
        Text.fill(
            "%s %s: %s on %s%s",
            trims ? "Trimmed" : "Untrimmed",
            what,
            study.outcome(),
            study.treatment(),
            StudyWords.by(settings, study));
    String smoothed =
        !smooths
            ? ""
            : (spline || Setting.DEBIAS.in(settings) ? "unsmoothed" : "smoothed")
                + (trims ? ", " : " ");
    String intervals =
        Text.fill(
            "%s%% %sintervals are for the %s%s%s at these settings.",
            100 * Setting.LEVEL.in(settings),
            Setting.INTERVAL.in(settings) == Interval.T ? "t " : "",
            smoothed,
            trims ? "trimmed " : "",
            Text.name(estimand.target()));
    return List.of(
        title,
        String.join(", ", settingsInWords()),
        plugin ? "The plug-in estimator has no standard error." : intervals);
  }

  private List<String> settingsInWords() {
    List<String> parts = new ArrayList<>(StudyWords.sample(inference));
    if (Setting.ESTIMATOR.in(settings) != Setting.ESTIMATOR.fallback()) {
      parts.add("estimator " + Text.name(Setting.ESTIMATOR.in(settings)));
    }
    if (Setting.TRIM.givenIn(settings)) {
      parts.add("trim " + Text.number(Setting.TRIM.in(settings)));
    } else if (trims) {
      double[] thresholds = Arrays.stream(Setting.THRESHOLD.in(settings)).distinct().toArray();
      parts.add(
          thresholds.length == 1
              ? "threshold " + Text.number(thresholds[0])
              : "a threshold for each dose");
    }
    if (Setting.ZERO_THRESHOLD.givenIn(settings)) {
      parts.add("zero_threshold " + Text.number(Setting.ZERO_THRESHOLD.in(settings)));
    }
    if (trimming == Trimming.SMOOTH) {
      parts.add(
          Text.name(estimand.indicator().form()) + " " + Text.number(estimand.indicator().width()));
    }
    if (smooths) {
      String bandwidth =
          "bandwidth "
              + Text.number(Setting.BANDWIDTH.in(settings)[0])
              + (layout.space().scale() == DoseScale.LOG ? " on the log scale" : "");
      parts.add(
          fallback
              .map(
                  obstacle ->
                      Text.fill("kernel with %s (the spline cannot take %s)", bandwidth, obstacle))
              .orElse(spline ? "spline with " + bandwidth : bandwidth));
    }
    return parts;
  }

  @Override
  public String whatWasEstimated() {
    String mean = data.outcome().mean(study.outcome());
    String change =
        inContrast(
            "the change in " + mean,
            "the ratio of the " + mean,
            "the ratio of the odds of " + study.outcome());
    String dose = study.treatment();
    String text =
        switch (estimand.target()) {
          case CURVE -> Text.fill("the %s if %s were set to each dose", mean, dose);
          case EFFECT ->
              Text.fill("%s if %s were set to each dose rather than %s", change, dose, reference);
          default ->
              Text.fill("the change in %s for one more unit of %s, at each dose", mean, dose);
        };
    text +=
        trims
            ? ", among the subjects who could plausibly have received "
                + (reference == null ? "that dose." : "both.")
            : ", among all subjects.";
    if (smooths && !plugin) {
      text += " " + smoothing();
    }
    if (trims && estimand.target() == Target.CURVE) {
      text +=
          " Who is retained changes with the dose, so a slope need not be an effect: estimate_effect compares doses in one population.";
    }
    return text;
  }

  private String smoothing() {
    if (spline) {
      return Text.fill(
          "The figures lie on a smoothing spline through estimates at %s levels of the dose. The intervals allow for its error on average along the curve, and less at a sharp feature.",
          Levels.of(data).onAxis());
    }
    return Setting.DEBIAS.in(settings)
        ? "Each figure draws on nearby doses, and is corrected for the bias of that smoothing."
        : "Each figure averages over nearby doses, and the interval does not cover the bias of that smoothing.";
  }
}
