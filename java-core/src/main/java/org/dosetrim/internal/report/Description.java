package org.dosetrim.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.dosetrim.Estimator;
import org.dosetrim.Status;
import org.dosetrim.internal.data.Grid;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.estimate.Analysis;
import org.dosetrim.internal.estimate.Estimand;
import org.dosetrim.internal.estimate.Fit;
import org.dosetrim.internal.text.Text;

/** Says in plain words what a fit estimates. */
public final class Description {
  private final Analysis analysis;
  private final Fit fit;
  private final Estimand estimand;
  private final Layout layout;

  public Description(Analysis analysis, Fit fit) {
    this.analysis = analysis;
    this.fit = fit;
    estimand = fit.estimand;
    layout = analysis.layout;
  }

  /** One line about a set of nuisances. */
  public static String ofNuisances(Layout layout, long rows) {
    Grid grid = layout.grid();
    String doses =
        layout.discrete()
            ? grid.size() + " levels"
            : grid.size()
                + " doses from "
                + Text.number(grid.low())
                + " to "
                + Text.number(grid.high())
                + ", "
                + (layout.shape() == null ? "tabulated" : Text.name(layout.shape()))
                + " density";
    return "Nuisances for "
        + layout.outcomeName()
        + " on "
        + layout.treatmentName()
        + ": "
        + Text.count(rows, "subject")
        + ", "
        + doses;
  }

  private boolean trims() {
    return estimand.estimator() != Estimator.UNTRIMMED;
  }

  /** The lines above a printed table. */
  public List<String> heading() {
    String names = layout.outcomeName() + " on " + layout.treatmentName();
    String title =
        estimand.reference() == null
            ? (trims() ? "Trimmed" : "Untrimmed") + " dose-response curve: " + names
            : (trims() ? "Trimmed" : "Untrimmed")
                + " effects against "
                + layout.describe(estimand.reference())
                + ": "
                + names;
    List<String> lines = new ArrayList<>(List.of(title, String.join(", ", settings())));
    lines.add(
        estimand.estimator() == Estimator.PLUGIN
            ? "The plug-in estimator has no standard error."
            : Text.number(100 * fit.request.level)
                + "% intervals are for the "
                + estimandName()
                + " at these settings.");
    if (!Double.isNaN(fit.globalPValue)) {
      lines.add("No effect at any dose: p = " + Text.number(fit.globalPValue));
    }
    return lines;
  }

  private String estimandName() {
    String adjectives =
        layout.discrete()
            ? (trims() ? "trimmed " : "")
            : trims() ? "smoothed, trimmed " : "smoothed ";
    return adjectives + (estimand.reference() == null ? "curve" : "effect");
  }

  private List<String> settings() {
    List<String> parts = new ArrayList<>(List.of(Text.count(analysis.model.rows(), "subject")));
    if (layout.has(Part.CLUSTER)) {
      parts.add(Text.count(fit.units, "cluster"));
    }
    if (estimand.estimator() != Estimator.TRIMMED) {
      parts.add("estimator " + Text.name(estimand.estimator()));
    }
    if (fit.request.trim != null) {
      parts.add("trim " + Text.number(fit.request.trim));
    } else if (trims()) {
      boolean single = Arrays.stream(estimand.thresholds()).distinct().count() == 1;
      parts.add(
          single
              ? "threshold " + Text.number(estimand.thresholds()[0])
              : "a threshold for each dose");
    }
    if (trims() && !fit.request.trimsHard()) {
      parts.add(
          Text.name(estimand.indicator().form()) + " " + Text.number(estimand.indicator().width()));
    }
    if (!layout.discrete()) {
      parts.add("bandwidth " + Text.number(estimand.smoothing().bandwidth()));
    }
    return parts;
  }

  /** The paragraphs of a summary that need only the fit. */
  public List<String> paragraphs() {
    return List.of(whatWasEstimated(), whoWasTrimmed(), dosesToDistrust());
  }

  private String whatWasEstimated() {
    String outcome = layout.outcomeName();
    String dose = layout.treatmentName();
    String text =
        estimand.reference() == null
            ? "the mean " + outcome + " if " + dose + " were set to each dose"
            : "the change in mean "
                + outcome
                + " if "
                + dose
                + " were set to each dose rather than "
                + layout.describe(estimand.reference());
    text +=
        !trims()
            ? ", among all subjects."
            : ", among the subjects who could plausibly have received "
                + (estimand.reference() == null ? "that dose." : "both.");
    if (!layout.discrete() && estimand.estimator() != Estimator.PLUGIN) {
      text +=
          " Each figure averages over nearby doses, and the interval does not cover the bias of that smoothing.";
    }
    if (trims() && estimand.reference() == null) {
      text +=
          " Who is retained changes with the dose, so a slope need not be an effect: estimate_effect compares doses in one population.";
    }
    return "What was estimated: "
        + text
        + " A causal reading needs the covariates to hold every confounder.";
  }

  private String whoWasTrimmed() {
    List<Fit.Row> rows =
        fit.rows.stream()
            .filter(row -> !Double.isNaN(row.estimate()))
            .sorted(Comparator.comparingDouble(Fit.Row::retained))
            .toList();
    if (!trims() || rows.isEmpty()) {
      return "Who was trimmed: " + (trims() ? "everyone." : "nobody.");
    }
    Function<Fit.Row, String> share =
        row -> Text.percent(row.retained()) + " at dose " + layout.describe(row.dose());
    Fit.Row most = rows.get(rows.size() - 1);
    return "Who was trimmed: subjects whose "
        + (layout.discrete() ? "chance of" : "density at")
        + " the dose is below the threshold. The share retained runs from "
        + share.apply(rows.get(0))
        + " to "
        + share.apply(most)
        + (most.retained() > 1.005 ? " (an estimate, which noise can take past 100%)." : ".");
  }

  private String dosesToDistrust() {
    List<String> groups = new ArrayList<>();
    for (Status status : List.of(Status.SPARSE, Status.NO_SUPPORT, Status.NO_THRESHOLD)) {
      List<String> doses =
          fit.rows.stream()
              .filter(row -> row.status() == status)
              .map(row -> layout.describe(row.dose()))
              .toList();
      if (!doses.isEmpty()) {
        groups.add(Text.list(doses) + " (" + Text.name(status) + ")");
      }
    }
    return "Doses to distrust: "
        + (groups.isEmpty()
            ? "none is flagged; at least 20 subjects effectively inform each"
            : String.join("; ", groups))
        + ".";
  }
}
