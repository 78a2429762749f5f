package org.dosetrim.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Settings;
import org.dosetrim.Status;
import org.dosetrim.internal.data.DiscreteDoses;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.SamplingDesign;
import org.dosetrim.internal.quadrature.Smoothing;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.tuning.TuningPath;

/** The warnings that an estimate calls for. Each says what to change. */
final class Warnings {
  /** Noise takes the estimated share a little past 1, but seldom this far. */
  private static final double IMPLAUSIBLE_SHARE = 1.5;

  private final PreparedData data;
  private final Estimand estimand;
  private final List<DoseEstimate> rows;
  private final List<String> warnings = new ArrayList<>();

  private Warnings(PreparedData data, Inference inference) {
    this.data = data;
    estimand = inference.estimand();
    rows = inference.table().doseEstimates();
  }

  static List<String> of(PreparedData data, Inference inference, List<TuningPath> tuning) {
    Warnings found = new Warnings(data, inference);
    found.statuses();
    found.bandwidth(tuning);
    found.estimates();
    found.data(inference.units());
    return List.copyOf(found.warnings);
  }

  /** Warns if any row meets a condition. The template's first %s takes their doses. */
  private void warnWhere(Predicate<DoseEstimate> condition, String template, Object... more) {
    List<String> doses =
        rows.stream().filter(condition).map(row -> data.layout.describe(row.dose())).toList();
    if (!doses.isEmpty()) {
      String where = (doses.size() == 1 ? "dose " : "doses ") + Text.list(doses);
      warnings.add(Text.fill(template, Stream.concat(Stream.of(where), Stream.of(more)).toArray()));
    }
  }

  /** All statuses share one warning. */
  private void statuses() {
    Settings settings = estimand.settings();
    String wider =
        data.layout.space() instanceof DiscreteDoses ? "merge rare levels" : "widen `bandwidth`";
    warnWhere(
        row -> row.status() == Status.SPARSE,
        "Fewer than %2$s subjects effectively inform %1$s (status sparse), so distrust the interval: %3$s, trim more, or keep `at` where the data are.",
        Inference.MIN_EFFECTIVE_N,
        wider);
    warnWhere(
        row -> row.status() == Status.NO_SUPPORT,
        "No subject is retained at %s (status no_support): lower %s, %s, or keep `at` where the data are.",
        Setting.TRIM.givenIn(settings)
            ? "`trim`, which takes all subjects with tied densities at once"
            : "`threshold`",
        wider);
    warnWhere(
        row -> row.status() == Status.NO_THRESHOLD,
        "No threshold trims as little as `trim` at %s (status no_threshold): raise `trim`, %sor give a fixed `threshold`.",
        Setting.EPSILON.givenIn(settings) ? "use `softness` in place of `epsilon`, " : "");
    if (warnings.size() > 1) {
      String joined = String.join(" ", warnings);
      warnings.clear();
      warnings.add(joined);
    }
  }

  private void bandwidth(List<TuningPath> tuning) {
    Smoothing smoothing = estimand.smoothing();
    warnWhere(
        row -> smoothing.stepsOverKernel(row.dose()),
        "The nodes of `grid` are too far apart for this `bandwidth` at %s, so the sum over them is meaningless. Set `quadrature` to 'exact', or widen `bandwidth`.");
    for (TuningPath path : tuning) {
      int last = path.candidates().length - 1;
      boolean smallest = path.chosen() == 0;
      if (path.parameter().equals("bandwidth") && last > 0 && (smallest || path.chosen() == last)) {
        warnings.add(
            Text.fill(
                "The estimated risk is least at the %s candidate `bandwidth`, %s, as when the curve is %s. Look at the tuning plot, and give other candidates or one number.",
                smallest ? "smallest" : "largest",
                path.choice(),
                smallest ? "steep or the noise is small" : "nearly flat"));
      }
    }
  }

  private void estimates() {
    int min = estimand.isEffect() ? -1 : 0;
    warnWhere(
        row -> data.summary.binaryOutcome() && (row.estimate() < min || row.estimate() > 1),
        "The outcome is binary, but the estimate leaves [%2$s, 1] at %1$s. A few large weights can do this: trim more or widen `bandwidth`.",
        min);
    warnWhere(
        row -> row.status() == Status.OK && row.retained() > IMPLAUSIBLE_SHARE,
        "`retained` estimates a share, but is above %2$s at %1$s. The density fits badly there or the indicator is too sharp: check the summary, and widen `softness` or `bandwidth`.",
        IMPLAUSIBLE_SHARE);
  }

  private void data(long units) {
    if (data.summary.outsideGrid() > 0.05 * data.summary.rows()) {
      warnings.add(
          Text.fill(
              "`treatment` lies outside the range of `grid` in %s, whose outcomes are not used. Widen `grid` to use them.",
              Text.count(data.summary.outsideGrid(), "row")));
    }
    if (data.model.design().clustered() && units < SamplingDesign.FEW_CLUSTERS) {
      warnings.add(
          Text.fill(
              "`cluster` has only %s clusters. With fewer than %s the intervals tend to be too narrow.",
              units, SamplingDesign.FEW_CLUSTERS));
    }
  }
}
