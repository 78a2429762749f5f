package org.dosetrim.internal.checks;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.apache.commons.statistics.ranking.NaturalRanking;
import org.dosetrim.internal.crossfit.Variable;
import org.dosetrim.internal.math.MeanVariance;

/**
 * In the covariate's order, half the mean squared step between the outcome's ranks estimates the
 * variance that no function of the covariate explains.
 */
@Code(name = "determines_outcome", topic = "suspect covariates")
record DeterminesOutcome(Variable covariate, Variable outcome) implements CheckRule {
  /** More rows than this add time, and no power to see a near-perfect relation. */
  private static final int MOST_ROWS = 5000;

  private static final int FEWEST_ROWS = 10;
  private static final double LITTLE = 0.02;

  @Override
  public void check(Notices out) {
    double[] values = covariate.values();
    // Ties stay in random order, even in data that are sorted by the outcome.
    int[] drawn =
        new PermutationSampler(
                new SplitMix64(0L), values.length, Math.min(values.length, MOST_ROWS))
            .sample();
    double[] outcomes =
        Arrays.stream(drawn)
            .filter(row -> !Double.isNaN(values[row] + outcome.values()[row]))
            .boxed()
            .sorted(Comparator.comparingDouble(row -> values[row]))
            .mapToDouble(row -> outcome.values()[row])
            .toArray();
    double[] ranks = new NaturalRanking().apply(outcomes);
    double unexplained =
        IntStream.range(1, ranks.length)
            .mapToDouble(i -> Math.pow(ranks[i] - ranks[i - 1], 2) / 2)
            .average()
            .orElse(Double.NaN);
    out.warnIf(
        ranks.length >= FEWEST_ROWS && unexplained < LITTLE * MeanVariance.of(ranks).variance(),
        "Column {column:quoted} nearly determines the outcome {outcome:quoted}. If it was computed from the outcome or measured after the dose, adjusting for it hides the effect: leave it out of `covariates`.",
        covariate.name(),
        outcome.name());
  }
}
