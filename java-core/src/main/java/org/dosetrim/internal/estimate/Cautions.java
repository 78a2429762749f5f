package org.dosetrim.internal.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.dosetrim.Status;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.quadrature.Smoothing;
import org.dosetrim.internal.text.Text;

/** The warnings that an estimate calls for. Each says what to change. */
public final class Cautions {
  private static final int FEW_CLUSTERS = 30;

  /** Noise takes the estimated share a little past 1, but seldom this far. */
  private static final double IMPLAUSIBLE_SHARE = 1.5;

  private final Analysis analysis;
  private final Fit fit;
  private final List<String> warnings = new ArrayList<>();

  private Cautions(Analysis analysis, Fit fit) {
    this.analysis = analysis;
    this.fit = fit;
  }

  public static List<String> of(Analysis analysis, Fit fit) {
    Cautions cautions = new Cautions(analysis, fit);
    cautions.statuses();
    cautions.bandwidth();
    cautions.estimates();
    cautions.data();
    return List.copyOf(cautions.warnings);
  }

  /** The doses whose rows meet a condition, as text; empty when there are none. */
  private Optional<String> dosesWhere(Predicate<Fit.Row> condition) {
    List<String> doses =
        fit.rows.stream()
            .filter(condition)
            .map(row -> analysis.layout.describe(row.dose()))
            .toList();
    return doses.isEmpty()
        ? Optional.empty()
        : Optional.of((doses.size() == 1 ? "dose " : "doses ") + Text.list(doses));
  }

  private void statuses() {
    String wider = analysis.layout.discrete() ? "merge rare levels" : "widen `bandwidth`";
    List<String> parts = new ArrayList<>();
    dosesWhere(row -> row.status() == Status.SPARSE)
        .ifPresent(
            doses ->
                parts.add(
                    "Fewer than "
                        + (int) Inference.SPARSE_BELOW
                        + " subjects effectively inform "
                        + doses
                        + " (status sparse), so distrust the interval: "
                        + wider
                        + ", trim more, or keep `at` where the data are."));
    dosesWhere(row -> row.status() == Status.NO_SUPPORT)
        .ifPresent(
            doses ->
                parts.add(
                    "No subject is retained at "
                        + doses
                        + " (status no_support): "
                        + (fit.request.trim == null
                            ? "lower `threshold`, "
                            : "lower `trim`, which takes all subjects with tied densities at once, ")
                        + wider
                        + ", or keep `at` where the data are."));
    dosesWhere(row -> row.status() == Status.NO_THRESHOLD)
        .ifPresent(
            doses ->
                parts.add(
                    "No threshold trims as little as `trim` at "
                        + doses
                        + " (status no_threshold): raise `trim`, "
                        + (fit.request.epsilon == null
                            ? ""
                            : "use `softness` in place of `epsilon`, ")
                        + "or give a fixed `threshold`."));
    if (!parts.isEmpty()) {
      warnings.add(String.join(" ", parts));
    }
  }

  private void bandwidth() {
    Smoothing smoothing = fit.estimand.smoothing();
    dosesWhere(row -> smoothing.stepsOverKernel(row.dose()))
        .ifPresent(
            doses ->
                warnings.add(
                    "The nodes of `grid` are too far apart for this `bandwidth` at "
                        + doses
                        + ", so the sum over them is meaningless. Set `quadrature` to 'exact', or widen `bandwidth`."));
    for (TuningPath path : fit.tuning) {
      int last = path.candidates().length - 1;
      if (path.parameter().equals("bandwidth")
          && last > 0
          && (path.chosen() == 0 || path.chosen() == last)) {
        warnings.add(
            "The estimated risk is least at the "
                + (path.chosen() == 0 ? "smallest" : "largest")
                + " candidate `bandwidth`, "
                + Text.number(path.choice())
                + (path.chosen() == 0
                    ? ", as when the curve is steep or the noise is small"
                    : ", as when the curve is nearly flat")
                + ". Look at the tuning plot, and give other candidates or one number.");
      }
    }
  }

  private void estimates() {
    if (analysis.survey.binaryOutcome()) {
      double least = fit.estimand.effect() ? -1 : 0;
      dosesWhere(row -> row.estimate() < least || row.estimate() > 1)
          .ifPresent(
              doses ->
                  warnings.add(
                      "The outcome is binary, but the estimate leaves ["
                          + (int) least
                          + ", 1] at "
                          + doses
                          + ". A few large weights can do this: trim more or widen `bandwidth`."));
    }
    dosesWhere(row -> row.status() == Status.OK && row.retained() > IMPLAUSIBLE_SHARE)
        .ifPresent(
            doses ->
                warnings.add(
                    "`retained` estimates a share, but is above "
                        + IMPLAUSIBLE_SHARE
                        + " at "
                        + doses
                        + ". The density fits badly there or the indicator is too sharp: check the summary, and widen `softness` or `bandwidth`."));
  }

  private void data() {
    if (analysis.survey.outsideGrid() > 0.05 * analysis.survey.rows()) {
      warnings.add(
          "`treatment` lies outside the range of `grid` in "
              + Text.count(analysis.survey.outsideGrid(), "row")
              + ", whose outcomes are not used. Widen `grid` to use them.");
    }
    if (analysis.layout.has(Part.CLUSTER) && fit.units < FEW_CLUSTERS) {
      warnings.add(
          "`cluster` has only "
              + fit.units
              + " clusters. With fewer than "
              + FEW_CLUSTERS
              + " the intervals tend to be too narrow.");
    }
  }
}
