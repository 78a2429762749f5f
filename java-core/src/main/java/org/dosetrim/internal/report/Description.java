package org.dosetrim.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.dosetrim.DensityShape;
import org.dosetrim.DoseScale;
import org.dosetrim.Estimator;
import org.dosetrim.Interval;
import org.dosetrim.Settings;
import org.dosetrim.internal.checks.MissingOutcomes;
import org.dosetrim.internal.checks.Verdict;
import org.dosetrim.internal.doses.DiscreteDoses;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.doses.SemicontinuousDoses;
import org.dosetrim.internal.engine.Engine;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.levels.Levels;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.result.About;
import org.dosetrim.internal.result.Quantity;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Scores;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.score.Trimming;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.spline.SplineFit;
import org.dosetrim.internal.text.Text;

/** Says in plain words what was estimated. */
public final class Description {
  private static final int MAX_LISTED_COVARIATES = 100;

  private final PreparedData data;
  private final Inference inference;
  private final Estimand estimand;
  private final Settings settings;
  private final Optional<String> fallback;
  private final boolean spline;
  private final Layout layout;
  private final Trimming trimming;
  private final boolean trims;
  private final boolean smooths;

  /** The plug-in estimator reads mu at the dose itself, and has no standard error. */
  private final boolean plugin;

  /** The reference dose in words, or null where there is none. */
  private final String reference;

  /** Judges an estimate, and words it. */
  public static StoredResult of(PreparedData data, Engine engine, Inference inference) {
    Verdict verdict = new Verdict(data, inference, engine.tuning());
    Inference.Tabulated found = verdict.tabulate();
    Description words = new Description(data, inference, engine);
    Study study = Study.of(data.layout, data.model.rows());
    List<Notice> ofFit = Verdict.bearingOn(words.settings, data.layout.notes().notices());
    RowsInWords rows = new RowsInWords(study, words.quantity(), found.table().doseEstimates());
    About about =
        new About(
            study,
            words.quantity(),
            found.tests(),
            Stream.concat(words.heading().stream(), rows.tests(found.tests()).stream()).toList(),
            Stream.concat(words.paragraphs().stream(), rows.paragraphs(ofFit).stream()).toList(),
            verdict.notices(),
            ofFit);
    return new StoredResult(
        found.table(), inference.estimates(), words.settings, engine.tuning(), about);
  }

  private Description(PreparedData data, Inference inference, Engine engine) {
    fallback = engine.fallback();
    spline = inference.fit() instanceof SplineFit;
    this.data = data;
    this.inference = inference;
    estimand = inference.estimand();
    settings = estimand.settings();
    layout = data.layout;
    trimming = Scores.base(settings).trimming();
    trims = trimming != Trimming.NONE;
    smooths = !(layout.space() instanceof DiscreteDoses);
    plugin = Setting.ESTIMATOR.in(settings) == Estimator.PLUGIN;
    reference =
        Setting.REFERENCE.givenIn(settings)
            ? layout.describe(Setting.REFERENCE.in(settings))
            : null;
  }

  /** One line about a set of nuisances. */
  public static String ofNuisances(Layout layout, long rows) {
    DoseSpace space = layout.space();
    double[] nodes = space.nodes();
    String spread =
        Text.fill(
            "%s doses from %s to %s%s, %s density",
            nodes.length,
            nodes[0],
            nodes[nodes.length - 1],
            space.scale() == DoseScale.LOG ? " on the log scale" : "",
            layout.shape() == null ? "tabulated" : Text.name(layout.shape()));
    String doses =
        switch (space.type()) {
          case DISCRETE -> nodes.length + " levels";
          case CONTINUOUS -> spread;
          case SEMICONTINUOUS -> "semicontinuous, with zero and " + spread;
        };
    return Text.fill(
        "Nuisances for %s on %s: %s, %s",
        layout.outcomeName(), layout.treatmentName(), Text.count(rows, "subject"), doses);
  }

  private Quantity quantity() {
    String label =
        switch (estimand.target()) {
          case CURVE -> layout.outcomeName();
          case SLOPE ->
              Text.fill(
                  "change in %s per unit of %s", layout.outcomeName(), layout.treatmentName());
          case EFFECT ->
              Text.fill(
                  inContrast(
                      "change in %s from %s = %s",
                      "ratio of %s to that at %s = %s", "odds ratio of %s against %s = %s"),
                  layout.outcomeName(),
                  layout.treatmentName(),
                  reference);
        };
    return new Quantity(
        estimand.target(),
        inference.estimates().scale(),
        Quantity.Origin.ESTIMATED,
        label,
        estimand.groups().labels());
  }

  private String inContrast(String difference, String ratio, String oddsRatio) {
    return switch (Setting.CONTRAST.in(settings)) {
      case DIFFERENCE -> difference;
      case RATIO -> ratio;
      case ODDS_RATIO -> oddsRatio;
    };
  }

  private List<String> heading() {
    String what =
        switch (estimand.target()) {
          case CURVE -> "dose-response curve";
          case EFFECT -> inContrast("effects", "ratios", "odds ratios") + " against " + reference;
          case SLOPE -> "slope";
        };
    List<String> by = Setting.BY.in(settings);
    String title =
        Text.fill(
            "%s %s: %s on %s%s",
            trims ? "Trimmed" : "Untrimmed",
            what,
            layout.outcomeName(),
            layout.treatmentName(),
            by == null ? "" : ", by " + (by.size() == 1 ? by.get(0) : "group"));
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
    List<String> parts = new ArrayList<>(List.of(Text.count(data.model.rows(), "subject")));
    if (data.model.design().clustered()) {
      parts.add(
          estimand.groups().count() > 1 ? "in clusters" : Text.count(inference.units(), "cluster"));
    }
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

  /** The paragraphs of a summary that need neither the table's rows nor the nuisances. */
  private List<String> paragraphs() {
    Stream<String> own =
        Stream.of(
                Optional.of(whatWasEstimated()),
                dose(),
                covariates(),
                Notice.texts(new MissingOutcomes(data.summary).notices()).stream().findFirst())
            .flatMap(Optional::stream);
    return Stream.concat(own, layout.notes().remarks().stream()).toList();
  }

  private String whatWasEstimated() {
    String change =
        inContrast(
            "the change in mean %s", "the ratio of the mean %s", "the ratio of the odds of %s");
    String template =
        switch (estimand.target()) {
          case CURVE -> "the mean %s if %s were set to each dose";
          case EFFECT -> change + " if %s were set to each dose rather than %s";
          case SLOPE -> "the change in mean %s for one more unit of %s, at each dose";
        };
    String text = Text.fill(template, layout.outcomeName(), layout.treatmentName(), reference);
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
    return "What was estimated: "
        + text
        + " A causal reading needs the covariates to hold every confounder.";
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

  private Optional<String> dose() {
    List<String> sentences =
        Stream.of(
                Text.when(
                    layout.space() instanceof SemicontinuousDoses,
                    "%s of the subjects have a dose of 0, which is estimated apart from the positive doses.",
                    Text.percent(data.summary.zeroShare())),
                Text.when(
                    layout.space().scale() == DoseScale.LOG,
                    "Doses are shown in their own unit, but the bandwidth, the threshold and the density refer to the natural log of %s.",
                    layout.treatmentName()),
                Text.when(
                    layout.shape() == DensityShape.SCORES,
                    "The density was fitted to the normal scores of the dose."))
            .flatMap(Optional::stream)
            .toList();
    return Text.when(!sentences.isEmpty(), "The dose: %s", String.join(" ", sentences));
  }

  /** Empty for nuisances that came with no word of their covariates. */
  private Optional<String> covariates() {
    List<String> names =
        Objects.requireNonNullElse(layout.notes().adjustedFor(), layout.covariates());
    if (names.isEmpty()) {
      return Text.when(
          layout.notes().adjustedFor() != null,
          "Covariates: none, which is right only if the dose was randomised.");
    }
    return Optional.of("Covariates: " + Text.list(names, MAX_LISTED_COVARIATES) + ".");
  }
}
