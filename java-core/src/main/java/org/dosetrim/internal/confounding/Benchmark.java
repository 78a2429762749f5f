package org.dosetrim.internal.confounding;

import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.InputException;
import org.dosetrim.internal.data.Block;
import org.dosetrim.internal.data.Blocks;
import org.dosetrim.internal.data.DoseSpace;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.engine.SmoothingMethod;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.OwnPlace;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.report.Estimation;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.text.Text;

/**
 * Bounds for a hidden confounder as strong as some observed covariates, from nuisances that were
 * fitted without them: outcome_share = sigma2_short / sigma2 - 1, dose_share = nu2 / nu2_short - 1.
 *
 * <p>Both nu2 take S from the short model, just as the real S cannot depend on what is hidden. With
 * the full model's S, the very subjects whose weights those covariates raise are trimmed, and the
 * share comes out near zero or below.
 */
public final class Benchmark {
  private static final double MAX_SHARE = 0.99;
  private static final int BLOCK_ROWS = 256;

  private final Estimation full;
  private final PreparedData shorter;
  private final int doses;

  /** These are for the full model and then the short one, by group or by row. */
  private final double[][] sigma2;

  private final double[][] nu2;
  private Block fullBlock;

  private Benchmark(Estimation full, PreparedData shorter) {
    this.full = full;
    this.shorter = shorter;
    doses = full.findings().doses();
    sigma2 = new double[2][full.estimand().groups().count()];
    nu2 = new double[2][full.estimand().rows()];
  }

  public static Columns bounds(Estimation full, PreparedData shorter, double correlation) {
    Benchmark benchmark = new Benchmark(full, shorter);
    benchmark.checkAlike();
    benchmark.sum();
    List<Strength> strengths =
        IntStream.range(0, full.estimand().rows())
            .mapToObj(
                row ->
                    new Strength(
                        share(
                            benchmark.sigma2[1][row / benchmark.doses],
                            benchmark.sigma2[0][row / benchmark.doses]),
                        share(benchmark.nu2[0][row], benchmark.nu2[1][row]),
                        correlation))
            .toList();
    Columns table = Bounds.of(full, strengths);
    long capped =
        strengths.stream()
            .filter(each -> Math.max(each.outcomeShare(), each.doseShare()) == MAX_SHARE)
            .count();
    Text.when(
            capped > 0,
            "The covariates that `benchmark` lacks are too strong to be a share in %s, where it is cut to %s. Use weaker ones.",
            Text.count(capped, "row"),
            MAX_SHARE)
        .ifPresent(table::warn);
    Text.when(
            strengths.stream().allMatch(each -> each.outcomeShare() * each.doseShare() == 0),
            "The covariates that `benchmark` lacks show no confounding, so `bias` is 0. That says nothing of a hidden confounder: leave out stronger ones.")
        .ifPresent(table::warn);
    return table;
  }

  private static double share(double larger, double smaller) {
    return larger > smaller ? Math.min(MAX_SHARE, larger / smaller - 1) : 0;
  }

  private void checkAlike() {
    List<String> all = full.data().layout.notes().adjustedFor();
    List<String> fewer = shorter.layout.notes().adjustedFor();
    if (all != null && fewer != null && fewer.containsAll(all)) {
      throw new InputException(
          "`benchmark` has every covariate of the result, so it measures no confounding. Fit it without some of them.");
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
          sigma2[0][group] +=
              weight
                  * ResidualWeights.countOfResidual(inFull)
                  * ResidualWeights.squaredResidual(inFull);
          sigma2[1][group] +=
              weight
                  * ResidualWeights.countOfResidual(inFull)
                  * ResidualWeights.squaredResidual(inShort);
          weights.find(group, moments);
          double toFull =
              inShortModel.read(inShort, block, row).density()
                  * Indicator.inverse(inFullModel.read(inFull, fullBlock, row).density());
          for (int d = 0; d < doses; d++) {
            nu2[0][group * doses + d] += weight * Math.pow(weights.alpha[d] * toFull, 2);
            nu2[1][group * doses + d] += weight * Math.pow(weights.alpha[d], 2);
          }
        });
  }

  private void requireSameSubject(Block block, int row) {
    for (Part part : List.of(Part.TREATMENT, Part.OUTCOME)) {
      if (Double.compare(block.get(part)[row] + 0.0, fullBlock.get(part)[row] + 0.0) != 0) {
        throw new InputException(
            "`benchmark` has another " + part.label() + " than the result in row ",
            block.origin[row],
            ". Fit it to the same rows in the same order, without some covariates.");
      }
    }
  }
}
