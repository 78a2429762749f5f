package org.dosetrim.internal.confounding;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.dosetrim.DoseEstimate;
import org.dosetrim.InputException;
import org.dosetrim.internal.checks.CheckRule;
import org.dosetrim.internal.checks.CutShare;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.engine.SmoothingMethod;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.OwnPlace;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Blocks;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.result.Estimation;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.table.RowKey;
import org.dosetrim.internal.text.Text;

/**
 * Bounds for a hidden confounder as strong as some observed covariates, from nuisances that were
 * fitted without them: outcome_share = sigma2_short / sigma2 - 1, dose_share = nu2 / nu2_short - 1.
 *
 * <p>The short model's weights are the mean of the full one's, so nu2 - nu2_short is the mean
 * squared difference between them. That form is steadier, and is never negative. Both take S from
 * the short model, just as the real S cannot depend on what is hidden. One dose rests on a few
 * large weights, so all the rows share one figure.
 */
public final class Benchmark {
  private static final int BLOCK_ROWS = 256;

  /** The most that they may multiply a weight by. Past it, one subject sets the share. */
  private static final double MAX_RATIO = 5;

  private final Estimation full;
  private final PreparedData shorter;
  private final int doses;

  /** These are for the full model and then the short one. */
  private final double[] sigma2 = new double[2];

  /** By group and dose: the short model's squared weights, and their squared changes. */
  private final double[][] nu2;

  private final double[][] change;
  private final Bounds bounds;
  private Block fullBlock;

  /** Reads one data set. */
  public Benchmark(Estimation full, PreparedData shorter) {
    this.full = full;
    this.shorter = shorter;
    doses = full.stored().doses();
    nu2 = new double[full.estimand().groups().count()][doses];
    change = new double[nu2.length][doses];
    checkAlike();
    sum();
    bounds = new Bounds(full);
  }

  /** The shares of imputed data sets are averaged. */
  public static Columns bounds(StoredResult result, List<Benchmark> dataSets, double correlation) {
    CutShare outcome =
        new CutShare("outcome_share", mean(dataSets, each -> each.sigma2[1] / each.sigma2[0] - 1));
    CutShare dose = new CutShare("dose_share", mean(dataSets, Benchmark::doseShare));
    return Bounds.of(
            result,
            dataSets.stream().map(each -> each.bounds).toList(),
            new Strength(outcome.value(), dose.value(), correlation))
        .warn(CheckRule.run(outcome, dose));
  }

  private static double mean(List<Benchmark> dataSets, ToDoubleFunction<Benchmark> share) {
    return dataSets.stream().mapToDouble(share).sum() / dataSets.size();
  }

  /** Each row counts by its effective sample size. */
  private double doseShare() {
    List<DoseEstimate> rows = full.stored().rows();
    MeanVariance shares = new MeanVariance();
    for (RowKey key : full.stored().keys()) {
      double own = nu2[key.group()][key.dose()];
      shares.add(change[key.group()][key.dose()] / own, own > 0 ? key.in(rows).effectiveN() : 0);
    }
    return shares.mean();
  }

  private void checkAlike() {
    List<String> all = full.data().layout.notes().adjustedFor();
    List<String> fewer = shorter.layout.notes().adjustedFor();
    if (all != null
        && fewer != null
        && fewer.containsAll(all)
        && shorter
            .layout
            .notes()
            .panel()
            .columns()
            .containsAll(full.data().layout.notes().panel().columns())) {
      throw new InputException(
          "`benchmark` has every covariate of the result, so it measures no confounding. Fit it without some of them.");
    }
    String asked = full.data().layout.outcomeName();
    boolean timed =
        full.data().layout.has(Part.KNOWN_OUTCOME) || shorter.layout.has(Part.KNOWN_OUTCOME);
    if (timed && !asked.equals(shorter.layout.outcomeName())) {
      throw Text.error(
          "`benchmark` is of the %s, and the result of the %s. Fit both in the same way.",
          shorter.layout.outcomeName(), asked);
    }
    DoseSpace own = full.data().layout.space();
    DoseSpace other = shorter.layout.space();
    if (shorter.model.rows() != full.data().model.rows()) {
      throw Text.error(
          "`benchmark` has %s subjects and the result %s. Fit it to the same rows, without some covariates.",
          shorter.model.rows(), full.data().model.rows());
    }
    if (own.type() != other.type()
        || own.scale() != other.scale()
        || own.grid().low() != other.grid().low()
        || own.grid().high() != other.grid().high()) {
      throw new InputException(
          "`benchmark` has another `treatment_type`, `dose_scale` or range of doses than the result. Fit it to the same rows in the same way, without some covariates.");
    }
  }

  private void sum() {
    Estimand estimand = full.estimand();
    Groups groups = estimand.groups();
    SmoothingMethod method = full.method();
    OwnPlace.Reader inFullModel = method.ownPlaces(full.data());
    OwnPlace.Reader inShortModel = method.ownPlaces(shorter);
    // Only a ratio of sums of alpha^2 is wanted, so the full model's gradient serves.
    ResidualWeights weights =
        new ResidualWeights(
            method.ofEstimates(full.data(), estimand, shorter, groups.readFrom(() -> fullBlock)),
            full.influence(),
            doses,
            shorter.summary.outcomes.sd());
    Blocks fullRows =
        full.data()
            .runner
            .inOrder(
                "reading the benchmark",
                new Block(full.data().layout, groups.with(Part.BOTH_MODELS), BLOCK_ROWS));
    Blocks shortRows =
        shorter.runner.inOrder(
            "reading the benchmark", new Block(shorter.layout, Part.BOTH_MODELS, BLOCK_ROWS));
    Blocks together =
        () -> {
          fullBlock = fullRows.next();
          return shortRows.next();
        };
    Subject inFull = new Subject(full.data().model);
    weights.scorer.scoreEach(
        together,
        (block, row, moments) -> {
          requireSameSubject(block, row);
          Subject inShort = weights.scorer.subject();
          int group = groups.of(fullBlock, row);
          double weight = inFull.moveTo(fullBlock, row).weight();
          sigma2[0] +=
              weight
                  * ResidualWeights.countOfResidual(inFull)
                  * ResidualWeights.squaredResidual(inFull);
          sigma2[1] +=
              weight
                  * ResidualWeights.countOfResidual(inFull)
                  * ResidualWeights.squaredResidual(inShort);
          weights.find(group, moments);
          double toFull =
              inShortModel.read(inShort, block, row).density()
                  * Indicator.inverse(inFullModel.read(inFull, fullBlock, row).density());
          for (int d = 0; d < doses; d++) {
            double squared = weight * Math.pow(weights.alpha[d], 2);
            nu2[group][d] += squared;
            change[group][d] += squared * Math.pow(Math.min(toFull, MAX_RATIO) - 1, 2);
          }
        });
  }

  private void requireSameSubject(Block block, int row) {
    for (Part part : List.of(Part.TREATMENT, shorter.outcome().seen())) {
      if (Double.compare(block.get(part)[row] + 0.0, fullBlock.get(part)[row] + 0.0) != 0) {
        throw new InputException(
            "`benchmark` has another " + part.label() + " than the result in row ",
            block.origin[row],
            ". Fit it to the same rows in the same order, without some covariates.");
      }
    }
  }
}
