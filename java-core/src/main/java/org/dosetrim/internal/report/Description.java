package org.dosetrim.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Estimator;
import org.dosetrim.Settings;
import org.dosetrim.Status;
import org.dosetrim.internal.data.Grid;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.inference.Assessment;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Trimming;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Text;

/** Says in plain words what was estimated. */
public final class Description {
  private static final int MAX_LISTED_COVARIATES = 100;

  private final Inference inference;
  private final Estimand estimand;
  private final Settings settings;
  private final Layout layout;
  private final List<DoseEstimate> rows;
  private final Trimming trimming;
  private final boolean trims;
  private final boolean smooths;

  /** The plug-in estimator reads mu at the dose itself, and has no standard error. */
  private final boolean plugin;

  /** The reference dose in words, or null for a curve. */
  private final String reference;

  Description(Inference inference) {
    this.inference = inference;
    estimand = inference.estimand();
    settings = estimand.settings();
    layout = estimand.model().layout();
    rows = inference.table().doseEstimates();
    trimming = estimand.score().trimming();
    trims = trimming != Trimming.NONE;
    smooths = estimand.smoothing().bandwidth() > 0;
    plugin = Setting.ESTIMATOR.in(settings) == Estimator.PLUGIN;
    reference = estimand.isEffect() ? layout.describe(estimand.reference()) : null;
  }

  /** One line about a set of nuisances. */
  public static String ofNuisances(Layout layout, long rows) {
    Grid grid = layout.grid();
    String density = layout.shape() == null ? "tabulated" : Text.name(layout.shape());
    String doses =
        switch (layout.space().type()) {
          case DISCRETE -> grid.size() + " levels";
          case CONTINUOUS ->
              Text.fill(
                  "%s doses from %s to %s, %s density",
                  grid.size(), grid.low(), grid.high(), density);
        };
    return Text.fill(
        "Nuisances for %s on %s: %s, %s",
        layout.outcomeName(), layout.treatmentName(), Text.count(rows, "subject"), doses);
  }

  List<String> heading() {
    String title =
        Text.fill(
            "%s %s: %s on %s",
            trims ? "Trimmed" : "Untrimmed",
            reference == null ? "dose-response curve" : "effects against " + reference,
            layout.outcomeName(),
            layout.treatmentName());
    String target =
        (smooths ? (trims ? "smoothed, " : "smoothed ") : "")
            + (trims ? "trimmed " : "")
            + (reference == null ? "curve" : "effect");
    List<String> lines = new ArrayList<>(List.of(title, String.join(", ", settingsInWords())));
    lines.add(
        plugin
            ? "The plug-in estimator has no standard error."
            : Text.fill(
                "%s%% intervals are for the %s at these settings.",
                100 * Setting.LEVEL.in(settings), target));
    long flagged = rows.stream().filter(row -> row.status() != Status.OK).count();
    if (!Double.isNaN(inference.globalPValue())) {
      lines.add(
          Text.fill(
              "No effect at any dose%s: p = %s",
              flagged > 0 ? " that is ok" : "", inference.globalPValue()));
    } else if (reference != null && flagged > 0 && !plugin) {
      lines.add("No effect at any dose: not tested, since no comparison is ok");
    }
    return lines;
  }

  private List<String> settingsInWords() {
    List<String> parts = new ArrayList<>(List.of(Text.count(estimand.model().rows(), "subject")));
    if (estimand.model().design().clustered()) {
      parts.add(Text.count(inference.units(), "cluster"));
    }
    if (Setting.ESTIMATOR.in(settings) != Setting.ESTIMATOR.fallback()) {
      parts.add("estimator " + Text.name(Setting.ESTIMATOR.in(settings)));
    }
    if (Setting.TRIM.givenIn(settings)) {
      parts.add("trim " + Text.number(Setting.TRIM.in(settings)));
    } else if (trims) {
      boolean single = Arrays.stream(estimand.thresholds()).distinct().count() == 1;
      parts.add(
          single
              ? "threshold " + Text.number(estimand.thresholds()[0])
              : "a threshold for each dose");
    }
    if (trimming == Trimming.SMOOTH) {
      parts.add(
          Text.name(estimand.indicator().form()) + " " + Text.number(estimand.indicator().width()));
    }
    if (smooths) {
      parts.add("bandwidth " + Text.number(estimand.smoothing().bandwidth()));
    }
    return parts;
  }

  /** The paragraphs of a summary that need no pass over the nuisances. */
  List<String> paragraphs() {
    return Stream.of(whatWasEstimated(), covariates(), whoWasTrimmed(), dosesToDistrust())
        .filter(Objects::nonNull)
        .toList();
  }

  /** Null for nuisances that came with no word of their covariates. */
  private String covariates() {
    List<String> names =
        Objects.requireNonNullElse(layout.notes().adjustedFor(), layout.covariates());
    if (names.isEmpty()) {
      return layout.notes().adjustedFor() == null
          ? null
          : "Covariates: none, which is right only if the dose was randomised.";
    }
    return "Covariates: " + Text.list(names, MAX_LISTED_COVARIATES) + ".";
  }

  private String whatWasEstimated() {
    String text =
        Text.fill(
            reference == null
                ? "the mean %s if %s were set to each dose"
                : "the change in mean %s if %s were set to each dose rather than %s",
            layout.outcomeName(),
            layout.treatmentName(),
            reference);
    text +=
        trims
            ? ", among the subjects who could plausibly have received "
                + (reference == null ? "that dose." : "both.")
            : ", among all subjects.";
    if (smooths && !plugin) {
      text +=
          " Each figure averages over nearby doses, and the interval does not cover the bias of that smoothing.";
    }
    if (trims && reference == null) {
      text +=
          " Who is retained changes with the dose, so a slope need not be an effect: estimate_effect compares doses in one population.";
    }
    return "What was estimated: "
        + text
        + " A causal reading needs the covariates to hold every confounder.";
  }

  private String whoWasTrimmed() {
    List<DoseEstimate> estimated =
        rows.stream()
            .filter(row -> !Double.isNaN(row.estimate()))
            .sorted(Comparator.comparingDouble(DoseEstimate::retained))
            .toList();
    if (!trims) {
      return "Who was trimmed: nobody.";
    }
    if (estimated.isEmpty()) {
      boolean everyone = rows.stream().allMatch(row -> row.retained() < Assessment.MIN_RETAINED);
      return "Who was trimmed: "
          + (everyone ? "everyone, or nearly." : "not known, since no dose has an estimate.");
    }
    Function<DoseEstimate, String> share =
        row -> Text.percent(row.retained()) + " at dose " + layout.describe(row.dose());
    DoseEstimate most = estimated.get(estimated.size() - 1);
    return Text.fill(
        "Who was trimmed: subjects whose %s the dose is below the threshold. The share retained runs from %s to %s%s.",
        smooths ? "density at" : "probability of",
        share.apply(estimated.get(0)),
        share.apply(most),
        most.retained() > Assessment.MAX_RETAINED
            ? ", which is too far past 100% to be noise"
            : most.retained() > 1.005 ? " (an estimate, which noise can take past 100%)" : "");
  }

  private String dosesToDistrust() {
    List<String> groups = new ArrayList<>();
    for (Status status : EnumSet.complementOf(EnumSet.of(Status.OK))) {
      List<String> doses =
          rows.stream()
              .filter(row -> row.status() == status)
              .map(row -> layout.describe(row.dose()))
              .toList();
      if (!doses.isEmpty()) {
        groups.add(Text.list(doses) + " (" + Text.name(status) + ")");
      }
    }
    String fit =
        layout.notes().warnings().isEmpty()
            ? ""
            : " The fit's warnings, below, bear on every dose.";
    return groups.isEmpty()
        ? Text.fill(
            "Doses to distrust: none is flagged; at least %s subjects effectively inform each.%s",
            Assessment.MIN_EFFECTIVE_SUBJECTS, fit)
        : "Doses to distrust: " + String.join("; ", groups) + "." + fit;
  }
}
