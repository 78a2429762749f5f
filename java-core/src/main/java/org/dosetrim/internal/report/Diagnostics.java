package org.dosetrim.internal.report;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.dosetrim.internal.data.Block;
import org.dosetrim.internal.data.Blocks;
import org.dosetrim.internal.data.Grid;
import org.dosetrim.internal.data.LocalRunner;
import org.dosetrim.internal.data.Moments;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.estimate.Analysis;
import org.dosetrim.internal.estimate.Fit;
import org.dosetrim.internal.estimate.Profile;
import org.dosetrim.internal.math.Arithmetic;
import org.dosetrim.internal.model.Model;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.text.Text;

/** How well the nuisances predict, and whether the density is calibrated. */
public final class Diagnostics {
  private static final int BINS = 10;

  /** Calibration errors up to this, beyond chance, are too small to act on. */
  private static final double TOLERATED_GAP = 0.02;

  private static final int PLOTTED_SUBJECTS = 3000;

  /**
   * Weighted sums over subjects.
   *
   * @param doseError squared error of the dose's mean, or Brier score of its levels
   * @param observed weight in each tenth of the predicted distribution, or of predicted chances
   * @param predicted for a discrete treatment, the chances that fell in each tenth
   * @param levels for a discrete treatment, the weight at each level
   */
  private record Sums(
      Moments outcomeError,
      Moments doseError,
      Moments weights,
      double[] observed,
      double[] predicted,
      double[] levels)
      implements Serializable {}

  private record Check(Model model) implements Pass<Sums> {
    @Override
    public String activity() {
      return "checking the learners";
    }

    @Override
    public Set<Part> parts() {
      return Part.BOTH_MODELS;
    }

    @Override
    public Sums summarise(Blocks blocks) {
      Grid grid = model.grid();
      Sums sums =
          new Sums(
              new Moments(),
              new Moments(),
              new Moments(),
              new double[BINS],
              new double[BINS],
              new double[grid.size()]);
      Grid.Sites nodes = grid.sites(grid.nodes());
      double[] chances = Arithmetic.array(grid.size());
      Subject subject = new Subject(model);
      for (Block block = blocks.next(); block != null; block = blocks.next()) {
        for (int row = 0; row < block.rows; row++) {
          if (!subject.moveTo(block, row).observed()) {
            continue;
          }
          double weight = subject.weight();
          sums.weights.add(weight, weight);
          sums.outcomeError.add(square(subject.outcome() - subject.ownMu()), weight);
          if (model.layout().discrete()) {
            subject.densities(nodes, chances);
            addLevels(sums, chances, grid.indexOf(subject.dose()), weight);
          } else {
            sums.doseError.add(square(subject.dose() - subject.expectedDose()), weight);
            sums.observed[bin(subject.chanceBelowOwnDose())] += weight;
          }
        }
      }
      return sums;
    }

    private static void addLevels(Sums sums, double[] chances, int received, double weight) {
      double brier = 0;
      for (int level = 0; level < sums.levels.length; level++) {
        brier += square(chances[level] - (level == received ? 1 : 0));
        sums.predicted[bin(chances[level])] += weight * chances[level];
      }
      sums.observed[bin(chances[received])] += weight;
      sums.levels[received] += weight;
      sums.doseError.add(brier, weight);
    }

    private static int bin(double chance) {
      return Math.min(BINS - 1, (int) (chance * BINS));
    }

    @Override
    public Sums merge(Sums left, Sums right) {
      return new Sums(
          left.outcomeError.merge(right.outcomeError),
          left.doseError.merge(right.doseError),
          left.weights.merge(right.weights),
          Pass.add(left.observed, right.observed),
          Pass.add(left.predicted, right.predicted),
          Pass.add(left.levels, right.levels));
    }
  }

  private Diagnostics() {}

  /** The paragraphs of a summary that need the nuisances. */
  public static List<String> paragraphs(Analysis analysis, Fit fit) {
    Sums sums = analysis.runner.run(new Check(analysis.model));
    List<String> paragraphs = new ArrayList<>();
    if (!analysis.layout.covariates().isEmpty()) {
      largestShift(analysis, fit).ifPresent(paragraphs::add);
    }
    paragraphs.add(learners(analysis, sums));
    paragraphs.add(calibration(analysis.layout.discrete(), sums));
    return paragraphs;
  }

  private static Optional<String> largestShift(Analysis analysis, Fit fit) {
    return Profile.of(analysis, fit).stream()
        .filter(row -> Math.abs(row.stdDifference()) > 0)
        .max(Comparator.comparingDouble(row -> Math.abs(row.stdDifference())))
        .map(
            row ->
                String.format(
                    Locale.ROOT,
                    "How the retained differ: trimming moves %s most. Its mean near dose %s goes from %s to %s, or %+.2f standard deviations.",
                    row.covariate(),
                    analysis.layout.describe(row.dose()),
                    Text.number(row.meanBefore()),
                    Text.number(row.meanAfter()),
                    row.stdDifference()));
  }

  private static String learners(Analysis analysis, Sums sums) {
    double total = sums.weights.totalWeight();
    double doseVariance =
        analysis.layout.discrete()
            ? 1 - Arrays.stream(sums.levels).map(weight -> square(weight / total)).sum()
            : analysis.survey.doses.variance();
    return String.format(
        Locale.ROOT,
        "How well the learners did%s: R-squared is %.2f for %s and %.2f for %s.",
        analysis.layout.has(Part.FOLD)
            ? " out of fold"
            : ", if their predictions were made out of fold",
        1 - sums.outcomeError.mean() / analysis.survey.outcomes.variance(),
        analysis.layout.outcomeName(),
        1 - sums.doseError.mean() / doseVariance,
        analysis.layout.treatmentName());
  }

  /**
   * The largest gap between observed and predicted cumulative shares, against Kolmogorov's 1%
   * bound.
   */
  private static String calibration(boolean discrete, Sums sums) {
    double total = sums.weights.totalWeight();
    double gap = 0;
    double running = 0;
    for (int bin = 0; bin < BINS; bin++) {
      running += sums.observed[bin] / total - (discrete ? sums.predicted[bin] / total : 1.0 / BINS);
      gap = Math.max(gap, Math.abs(running));
    }
    boolean calibrated = gap <= TOLERATED_GAP + 1.63 * Math.sqrt(sums.weights.mean() / total);
    String central =
        discrete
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

  /** The doses, and the densities at them, of up to a few thousand evenly spaced rows. */
  public static double[][] overlap(Model model, LocalRunner runner) {
    long step = (model.rows() + PLOTTED_SUBJECTS - 1) / PLOTTED_SUBJECTS;
    DoubleStream.Builder doses = DoubleStream.builder();
    DoubleStream.Builder densities = DoubleStream.builder();
    Subject subject = new Subject(model);
    Blocks blocks = runner.inOrder("reading the densities", Part.DOSE_MODEL);
    for (Block block = blocks.next(); block != null; block = blocks.next()) {
      for (int row = 0; row < block.rows; row++) {
        if (block.origin[row] % step == 0 && subject.moveTo(block, row).observed()) {
          doses.add(subject.dose());
          densities.add(subject.ownDensity());
        }
      }
    }
    return new double[][] {doses.build().toArray(), densities.build().toArray()};
  }

  private static double square(double value) {
    return value * value;
  }
}
