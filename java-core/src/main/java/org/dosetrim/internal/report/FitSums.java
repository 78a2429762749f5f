package org.dosetrim.internal.report;

import java.io.Serializable;
import java.util.Arrays;
import org.dosetrim.internal.data.Blocks;
import org.dosetrim.internal.data.DiscreteDoses;
import org.dosetrim.internal.data.Grid;
import org.dosetrim.internal.data.MeanVariance;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.model.NuisanceModel;
import org.dosetrim.internal.model.OwnPlace;
import org.dosetrim.internal.model.Subject;

/**
 * Weighted sums that say how well the nuisances fit. The outcome's model is judged on the doses
 * within the grid. So is a tabulated density, but any other is judged on all, since it has no end.
 */
final class FitSums implements Serializable {
  private static final int BINS = 10;

  /** A target, and the squared errors of its predictions. */
  record Errors(MeanVariance targets, MeanVariance squares) implements Serializable {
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

  final boolean discrete;
  final Errors outcome = new Errors();
  final Errors zero = new Errors();
  final Errors missing = new Errors();
  private final MeanVariance doses = new MeanVariance();

  /** Squared errors of the mean dose, or Brier scores of the levels. */
  private final MeanVariance doseErrors = new MeanVariance();

  private final MeanVariance weights = new MeanVariance();

  /** The weight in each tenth of the predicted distribution, or of the predicted probabilities. */
  private final double[] observed = new double[BINS];

  private final double[] expected = new double[BINS];
  private final double[] levelWeights;

  private FitSums(NuisanceModel model) {
    discrete = model.layout().space() instanceof DiscreteDoses;
    levelWeights = new double[model.grid().size()];
  }

  static Pass<FitSums> pass(NuisanceModel model, OwnPlace.Reader places) {
    return new Pass<>(
        "checking the learners",
        Part.BOTH_MODELS,
        blocks -> summarise(blocks, model, places),
        FitSums::merge);
  }

  private static FitSums summarise(Blocks blocks, NuisanceModel model, OwnPlace.Reader places) {
    FitSums sums = new FitSums(model);
    Grid.Sites nodes = model.grid().sites(model.grid().nodes());
    double[] probabilities = nodes.newValues();
    Subject subject = new Subject(model);
    blocks.forEachRow(
        (block, row) -> {
          double weight = subject.moveTo(block, row).weight();
          boolean seen = subject.outcomeFactor() > 0;
          if (subject.contributesOwnDose() && seen) {
            sums.outcome.add(subject.outcome(), subject.ownMu(), weight);
          }
          if (block.get(Part.MISSING_PROBABILITY) != null) {
            sums.missing.add(seen ? 0 : 1, block.get(Part.MISSING_PROBABILITY)[row], weight);
          }
          sums.zero.add(subject.atZero() ? 1 : 0, subject.zeroProbability(), weight);
          if (sums.discrete) {
            subject.densities(nodes, probabilities);
            sums.addLevel(probabilities, model.grid().indexOf(subject.dose()), weight);
          } else if (!subject.atZero() && (subject.contributesOwnDose() || !subject.tabulated())) {
            sums.addDose(subject, places.read(subject, block, row), weight);
          }
        });
    return sums;
  }

  private void addDose(Subject subject, OwnPlace place, double weight) {
    weights.add(weight, weight);
    doses.add(subject.dose(), weight);
    doseErrors.add(Math.pow(subject.dose() - subject.expectedDose(), 2), weight);
    // A dose that has a probability of its own is spread over the tenths that it spans.
    int last = bin(place.through());
    double left = weight;
    for (int bin = bin(place.below()); bin < last; bin++) {
      double part =
          weight
              * ((bin + 1.0) / BINS - Math.max(place.below(), (double) bin / BINS))
              / (place.through() - place.below());
      observed[bin] += part;
      left -= part;
    }
    observed[last] += left;
    Arrays.setAll(expected, bin -> expected[bin] + weight / BINS);
  }

  private void addLevel(double[] probabilities, int received, double weight) {
    double brier = 0;
    for (int level = 0; level < levelWeights.length; level++) {
      brier += Math.pow(probabilities[level] - (level == received ? 1 : 0), 2);
      expected[bin(probabilities[level])] += weight * probabilities[level];
    }
    weights.add(weight, weight);
    doseErrors.add(brier, weight);
    observed[bin(probabilities[received])] += weight;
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
    weights.merge(other.weights);
    Pass.add(observed, other.observed);
    Pass.add(expected, other.expected);
    Pass.add(levelWeights, other.levelWeights);
    return this;
  }

  /** For levels, the baseline is the Brier score of their overall shares. */
  double doseRSquared() {
    double squaredShares =
        Arrays.stream(levelWeights).map(w -> Math.pow(w / weights.totalWeight(), 2)).sum();
    return 1 - doseErrors.mean() / (discrete ? 1 - squaredShares : doses.variance());
  }

  /** The largest gap between the observed and the expected cumulative shares. */
  double largestGap() {
    double gap = 0;
    double running = 0;
    for (int bin = 0; bin < BINS; bin++) {
      running += (observed[bin] - expected[bin]) / weights.totalWeight();
      gap = Math.max(gap, Math.abs(running));
    }
    return gap;
  }

  double centralShare() {
    return 1 - (observed[0] + observed[BINS - 1]) / weights.totalWeight();
  }

  /** Kish's, sum(w)^2 / sum(w^2). */
  double effectiveN() {
    return weights.totalWeight() / weights.mean();
  }
}
