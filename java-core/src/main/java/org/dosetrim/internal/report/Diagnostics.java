package org.dosetrim.internal.report;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Table;
import org.dosetrim.internal.data.Block;
import org.dosetrim.internal.data.Blocks;
import org.dosetrim.internal.data.DiscreteDoses;
import org.dosetrim.internal.data.Grid;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.data.MeanVariance;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.model.NuisanceModel;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.text.Text;

/** How well the nuisances predict, and whether the density is calibrated. */
public final class Diagnostics {
  private static final int BINS = 10;

  /** Calibration errors up to this, beyond probability, are too small to act on. */
  private static final double TOLERATED_GAP = 0.02;

  /**
   * Weighted sums over subjects.
   *
   * @param doseError squared error of the dose's mean, or Brier score of its levels
   * @param observed weight in each tenth of the predicted distribution, or of predicted
   *     probabilities
   * @param predicted for a discrete treatment, the probabilities that fell in each tenth
   * @param levels for a discrete treatment, the weight at each level
   */
  private record Sums(
      MeanVariance outcomeError,
      MeanVariance doseError,
      MeanVariance weights,
      double[] observed,
      double[] predicted,
      double[] levels)
      implements Serializable {
    Sums merge(Sums other) {
      return new Sums(
          outcomeError.merge(other.outcomeError),
          doseError.merge(other.doseError),
          weights.merge(other.weights),
          Pass.add(observed, other.observed),
          Pass.add(predicted, other.predicted),
          Pass.add(levels, other.levels));
    }
  }

  private Diagnostics() {}

  private static Sums summarise(Blocks blocks, NuisanceModel model) {
    Grid grid = model.grid();
    Sums sums =
        new Sums(
            new MeanVariance(),
            new MeanVariance(),
            new MeanVariance(),
            new double[BINS],
            new double[BINS],
            new double[grid.size()]);
    Grid.Sites nodes = grid.sites(grid.nodes());
    double[] probabilities = nodes.newValues();
    Subject subject = new Subject(model);
    for (Block block = blocks.next(); block != null; block = blocks.next()) {
      for (int row = 0; row < block.rows; row++) {
        if (!subject.moveTo(block, row).contributesOwnDose()) {
          continue;
        }
        double weight = subject.weight();
        sums.weights.add(weight, weight);
        sums.outcomeError.add(square(subject.outcome() - subject.ownMu()), weight);
        if (model.layout().space() instanceof DiscreteDoses) {
          subject.densities(nodes, probabilities);
          addLevels(sums, probabilities, grid.indexOf(subject.dose()), weight);
        } else {
          sums.doseError.add(square(subject.dose() - subject.expectedDose()), weight);
          sums.observed[bin(subject.probabilityBelowOwnDose())] += weight;
        }
      }
    }
    return sums;
  }

  private static void addLevels(Sums sums, double[] probabilities, int received, double weight) {
    double brier = 0;
    for (int level = 0; level < sums.levels.length; level++) {
      brier += square(probabilities[level] - (level == received ? 1 : 0));
      sums.predicted[bin(probabilities[level])] += weight * probabilities[level];
    }
    sums.observed[bin(probabilities[received])] += weight;
    sums.levels[received] += weight;
    sums.doseError.add(brier, weight);
  }

  private static int bin(double probability) {
    return Math.min(BINS - 1, (int) (probability * BINS));
  }

  /** The paragraphs of a summary that need the nuisances. */
  public static List<String> paragraphs(
      PreparedData data, Estimand estimand, List<DoseEstimate> rows) {
    NuisanceModel model = data.model;
    Sums sums =
        data.runner.run(
            new Pass<>(
                "checking the learners",
                Part.BOTH_MODELS,
                blocks -> summarise(blocks, model),
                Sums::merge));
    List<String> paragraphs = new ArrayList<>();
    if (!data.layout.covariates().isEmpty()) {
      largestShift(Profile.of(data, estimand, rows), data.layout).ifPresent(paragraphs::add);
    }
    boolean levels = data.layout.space() instanceof DiscreteDoses;
    paragraphs.add(learners(data, levels, sums));
    paragraphs.add(calibration(levels, sums));
    return paragraphs;
  }

  private static Optional<String> largestShift(Table profile, Layout layout) {
    double[] shifts = profile.numbers("std_difference");
    return IntStream.range(0, shifts.length)
        .filter(row -> Math.abs(shifts[row]) > 0)
        .boxed()
        .max(Comparator.comparingDouble(row -> Math.abs(shifts[row])))
        .map(
            row ->
                Text.fill(
                    "How the retained differ: trimming moves %s most. Its mean near dose %s goes from %s to %s, or %s standard deviations.",
                    profile.text("covariate").get(row),
                    layout.describe(profile.numbers("dose")[row]),
                    profile.numbers("mean_before")[row],
                    profile.numbers("mean_after")[row],
                    String.format(Locale.ROOT, "%+.2f", shifts[row])));
  }

  private static String learners(PreparedData data, boolean levels, Sums sums) {
    double total = sums.weights.totalWeight();
    double doseVariance =
        levels
            ? 1 - Arrays.stream(sums.levels).map(weight -> square(weight / total)).sum()
            : data.summary.doses.variance();
    return String.format(
        Locale.ROOT,
        "How well the learners did%s: R-squared is %.2f for %s and %.2f for %s.",
        data.layout.has(Part.FOLD)
            ? " out of fold"
            : ", if their predictions were made out of fold",
        1 - sums.outcomeError.mean() / data.summary.outcomes.variance(),
        data.layout.outcomeName(),
        1 - sums.doseError.mean() / doseVariance,
        data.layout.treatmentName());
  }

  /**
   * The largest gap between observed and predicted cumulative shares, against Kolmogorov's 1%
   * bound.
   */
  private static String calibration(boolean levels, Sums sums) {
    double total = sums.weights.totalWeight();
    double gap = 0;
    double running = 0;
    for (int bin = 0; bin < BINS; bin++) {
      running += sums.observed[bin] / total - (levels ? sums.predicted[bin] / total : 1.0 / BINS);
      gap = Math.max(gap, Math.abs(running));
    }
    boolean calibrated = gap <= TOLERATED_GAP + 1.63 * Math.sqrt(sums.weights.mean() / total);
    String central =
        levels
            ? ""
            : " The predicted central 80% holds "
                + Text.percent(1 - (sums.observed[0] + sums.observed[BINS - 1]) / total)
                + " of the doses.";
    return "Calibration: the density "
        + (calibrated ? "looks calibrated." : "is not calibrated.")
        + central
        + " Predicted and observed shares differ by at most "
        + Text.percent(gap)
        + "."
        + (calibrated ? "" : " Distrust the intervals until the treatment's model is improved.");
  }

  private static double square(double value) {
    return value * value;
  }
}
