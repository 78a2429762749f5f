package org.dosetrim.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Table;
import org.dosetrim.internal.data.Heap;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Trimming;
import org.dosetrim.internal.text.Text;

/**
 * How the retained differ, how well the nuisances predict, and whether the density is calibrated.
 */
public final class Diagnostics {
  /** Calibration errors up to this, beyond those of sampling, are too small to act on. */
  private static final double TOLERATED_GAP = 0.02;

  /** Kolmogorov's statistic passes this over sqrt(n) with probability 0.01. */
  private static final double KOLMOGOROV = 1.63;

  private Diagnostics() {}

  /** The paragraphs of a summary that need the nuisances. */
  public static List<String> paragraphs(
      PreparedData data, Estimand estimand, List<DoseEstimate> rows) {
    FitSums sums = data.runner.run(FitSums.pass(data.model));
    List<String> paragraphs = new ArrayList<>();
    if (!data.layout.covariates().isEmpty() && estimand.score().trimming() != Trimming.NONE) {
      largestShift(Profile.of(data, estimand, rows), data.layout).ifPresent(paragraphs::add);
    }
    paragraphs.add(
        String.format(
            Locale.ROOT,
            "How well the learners did%s: R-squared is %.2f for %s and %.2f for %s.",
            data.layout.has(Part.FOLD)
                ? " out of fold"
                : ", if their predictions were made out of fold",
            sums.outcomeRSquared(),
            data.layout.outcomeName(),
            sums.doseRSquared(),
            data.layout.treatmentName()));
    paragraphs.add(calibration(data, sums));
    return paragraphs;
  }

  private static Optional<String> largestShift(Table profile, Layout layout) {
    double[] shifts = profile.numbers("retained_difference");
    return IntStream.range(0, shifts.length)
        .filter(row -> Math.abs(shifts[row]) > 0)
        .boxed()
        .max(Comparator.comparingDouble(row -> Math.abs(shifts[row])))
        .map(
            row ->
                Text.fill(
                    "How the retained differ: most in %s. At dose %s its mean is %s among the retained and %s among everyone, a difference of %s standard deviations.",
                    profile.text("covariate").get(row),
                    layout.describe(profile.numbers("dose")[row]),
                    profile.numbers("mean_retained")[row],
                    profile.numbers("mean_everyone")[row],
                    String.format(Locale.ROOT, "%+.2f", shifts[row])));
  }

  private static String calibration(PreparedData data, FitSums sums) {
    if (!data.heaps().isEmpty()) {
      return Text.fill(
          "Calibration: the density is not calibrated, since %s and no density has ties. Distrust the doses near them.",
          Heap.describe(data.heaps()));
    }
    boolean calibrated =
        sums.largestGap() <= TOLERATED_GAP + KOLMOGOROV / Math.sqrt(sums.effectiveN());
    return Text.fill(
        "Calibration: the density %s%s Predicted and observed shares differ by at most %s.%s",
        calibrated ? "looks calibrated." : "is not calibrated.",
        sums.discrete
            ? ""
            : " The predicted central 80% holds "
                + Text.percent(sums.centralShare())
                + " of the doses.",
        Text.percent(sums.largestGap()),
        calibrated ? "" : " Distrust the intervals until the treatment's model is improved.");
  }
}
