package org.dosetrim.internal.diagnostics;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.DoseScale;
import org.dosetrim.internal.doses.DiscreteDoses;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.math.StudentT;
import org.dosetrim.internal.model.NuisanceModel;
import org.dosetrim.internal.model.OwnPlace;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.passes.Blocks;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.result.Estimation;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.sums.UnitProducts;

/**
 * Weighted sums that say how well the nuisances fit. The outcome's model is judged on the doses
 * within the grid. So is a tabulated density, but any other is judged on all, since it has no end.
 */
public final class FitSums implements Serializable {
  private static final int BINS = 10;

  /** How well one learner predicts its target. */
  public record Learner(String name, String target, double rSquared) {}

  /** A target, and the squared errors of its predictions. */
  private record Errors(MeanVariance targets, MeanVariance squares) implements Serializable {
    Errors() {
      this(new MeanVariance(), new MeanVariance());
    }

    void add(double target, double predicted, double weight) {
      targets.add(target, weight);
      squares.add(Math.pow(target - predicted, 2), weight);
    }

    void merge(Errors other) {
      targets.merge(other.targets);
      squares.merge(other.squares);
    }

    double rSquared() {
      return 1 - squares.mean() / targets.variance();
    }
  }

  public final boolean discrete;
  private final Errors outcome = new Errors();
  private final Errors zero = new Errors();
  private final Errors missing = new Errors();
  private final MeanVariance doses = new MeanVariance();

  /** Squared errors of the mean dose, or Brier scores of the levels. */
  private final MeanVariance doseErrors = new MeanVariance();

  /**
   * Up to each tenth of the predicted distribution, or of the predicted probabilities: the weight
   * observed less that expected, and the weight of all.
   */
  private final UnitProducts gaps;

  private final double[] levelWeights;

  private FitSums(NuisanceModel model) {
    gaps = new UnitProducts(model.design(), 2, BINS);
    discrete = model.layout().space() instanceof DiscreteDoses;
    levelWeights = new double[model.grid().size()];
  }

  public static FitSums of(Estimation estimation) {
    NuisanceModel model = estimation.data().model;
    OwnPlace.Reader places = estimation.method().ownPlaces(estimation.data());

    Pass.Summarise<FitSums> summarise = blocks -> summarise(blocks, model, places);
    Pass<FitSums> pass =
        new Pass<>("checking the learners", Part.BOTH_MODELS, summarise, FitSums::merge);
    return estimation.data().runner.run(pass.overUnits(model.layout()));
  }

  private static FitSums summarise(Blocks blocks, NuisanceModel model, OwnPlace.Reader places) {
    FitSums sums = new FitSums(model);
    Grid.Sites nodes = model.grid().sites(model.grid().nodes());
    double[] probabilities = nodes.newValues();
    Subject subject = new Subject(model);
    blocks.forEachRow(
        (block, row) -> {
          double weight = subject.moveTo(block, row).weight();
          boolean seen = subject.seenWeight() > 0;
          if (subject.contributesOwnDose() && seen) {
            sums.outcome.add(subject.seenOutcome(), subject.ownMu(), weight * subject.seenWeight());
          }
          if (block.get(Part.MISSING_PROBABILITY) != null) {
            sums.missing.add(seen ? 0 : 1, block.get(Part.MISSING_PROBABILITY)[row], weight);
          }
          sums.zero.add(subject.atZero() ? 1 : 0, subject.zeroProbability(), weight);
          double[][] totals = sums.gaps.totalsOf(block, row);
          if (sums.discrete) {
            subject.densities(nodes, probabilities);
            sums.addLevel(probabilities, model.grid().indexOf(subject.dose()), weight, totals);
          } else if (!subject.atZero() && (subject.contributesOwnDose() || !subject.tabulated())) {
            sums.addDose(subject, places.read(subject, block, row), weight, totals);
          }
        });
    sums.gaps.endUnit();
    return sums;
  }

  private void addDose(Subject subject, OwnPlace place, double weight, double[][] totals) {
    doses.add(subject.dose(), weight);
    doseErrors.add(Math.pow(subject.dose() - subject.expectedDose(), 2), weight);
    for (int bin = 0; bin < BINS; bin++) {
      double edge = (bin + 1.0) / BINS;
      // A dose that has a probability of its own is spread over the tenths that it spans.
      double below =
          bin(place.through()) <= bin
              ? 1
              : bin(place.below()) > bin
                  ? 0
                  : (edge - place.below()) / (place.through() - place.below());
      totals[0][bin] += weight * (below - edge);
      totals[1][bin] += weight;
    }
  }

  private void addLevel(double[] probabilities, int received, double weight, double[][] totals) {
    double brier = 0;
    for (int level = 0; level < levelWeights.length; level++) {
      double error = (level == received ? 1 : 0) - probabilities[level];
      brier += error * error;
      for (int bin = bin(probabilities[level]); bin < BINS; bin++) {
        totals[0][bin] += weight * error;
      }
    }
    Arrays.setAll(totals[1], bin -> totals[1][bin] + weight);
    doseErrors.add(brier, weight);
    levelWeights[received] += weight;
  }

  private static int bin(double probability) {
    return Math.min(BINS - 1, (int) (probability * BINS));
  }

  private FitSums merge(FitSums other) {
    outcome.merge(other.outcome);
    zero.merge(other.zero);
    missing.merge(other.missing);
    doses.merge(other.doses);
    doseErrors.merge(other.doseErrors);
    gaps.merge(other.gaps);
    Pass.add(levelWeights, other.levelWeights);
    return this;
  }

  public List<Learner> learners(PreparedData data) {
    // For levels, the baseline is the Brier score of their overall shares.
    double squaredShares =
        Arrays.stream(levelWeights).map(w -> Math.pow(w / gaps.sum(1, 0), 2)).sum();
    double ofDose = 1 - doseErrors.mean() / (discrete ? 1 - squaredShares : doses.variance());
    String scale = data.layout.space().scale() == DoseScale.LOG ? "the log of " : "";
    List<Learner> learners = new ArrayList<>();
    learners.add(new Learner("outcome", Study.of(data).outcome(), outcome.rSquared()));
    learners.add(new Learner("treatment", scale + Study.of(data).treatment(), ofDose));
    if (data.layout.has(Part.ZERO_PROBABILITY)) {
      learners.add(new Learner("zero", "a dose of 0", zero.rSquared()));
    }
    if (data.summary.missingOutcomes() > 0) {
      learners.add(new Learner("missing", "a missing outcome", missing.rSquared()));
    }
    return learners;
  }

  private double gap(int bin) {
    return gaps.sum(0, bin) / gaps.sum(1, bin);
  }

  /** Between the observed and the expected cumulative shares. */
  public double largestGap() {
    return IntStream.range(0, BINS).mapToDouble(bin -> Math.abs(gap(bin))).max().orElseThrow();
  }

  /** What the noisiest gap passes with some probability, given the weights and the clusters. */
  public double gapByChance(double probability) {
    double error =
        IntStream.range(0, BINS)
            .mapToDouble(bin -> gaps.standardError(bin, 1, -gap(bin)))
            .max()
            .orElseThrow();
    return StudentT.critical(probability, gaps.effectiveUnits(1, 0) - 1) * error / gaps.sum(1, 0);
  }

  public double centralShare() {
    return 0.8 + gap(BINS - 2) - gap(0);
  }
}
