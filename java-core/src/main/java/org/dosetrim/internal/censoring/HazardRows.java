package org.dosetrim.internal.censoring;

import java.util.Arrays;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.MeanVariance;

/**
 * One ending's hazard as a classifier's task: a row for each subject and period, in that order,
 * with 1 where the subject ends so.
 *
 * <p>A period that was followed in part should count by that part. Its row is kept with that
 * probability, since not every classifier takes weights. Rows of 0 are also thinned where they are
 * many, and the predicted odds are scaled back.
 */
public final class HazardRows {
  /** With fewer endings, everyone gets the overall hazard. */
  private static final int FEWEST_TO_LEARN = 10;

  /** More rows of 0 than this for each row of 1 would add time, and little else. */
  private static final int ZEROS_PER_ENDING = 8;

  private static final int ZEROS_AT_LEAST = 3000;

  /** Keeps a hazard finite. */
  private static final double MOST_LIKELY = 0.999;

  public final Periods periods;
  public final double[] target;

  /** The subject's weight, or 0 for a row that is left out. */
  public final double[] weights;

  /** By period, everyone's probability of the ending. */
  private final double[] overall;

  private final int endings;

  /** The probability that a whole row of 0 is kept. */
  private final double kept;

  public HazardRows(Periods periods, long seed) {
    this.periods = periods;
    FollowUp followUp = periods.timeline.followUp;
    int count = periods.count();
    target = new double[Math.multiplyExact(followUp.subjects(), count)];
    double[] observed = new double[target.length];
    MeanVariance[] byPeriod = new MeanVariance[count];
    Arrays.setAll(byPeriod, period -> new MeanVariance());
    for (int subject = 0; subject < followUp.subjects(); subject++) {
      Timeline.Exit exit = periods.timeline.exit(subject);
      for (int period = 0; period < count && followUp.weights()[subject] > 0; period++) {
        int row = subject * count + period;
        boolean ends = followUp.endings()[subject] == periods.ending && periods.at(exit) == period;
        target[row] = ends ? 1 : 0;
        observed[row] = ends ? 1 : periods.observed(period, exit);
        byPeriod[period].add(target[row], observed[row] * followUp.weights()[subject]);
      }
    }
    endings = followUp.count(periods.ending);
    overall = Matrices.vector(count, period -> endings == 0 ? 0 : byPeriod[period].mean());
    double zeros = Arrays.stream(observed).sum() - endings;
    double wanted = Math.max(ZEROS_AT_LEAST, (double) ZEROS_PER_ENDING * endings);
    kept = zeros > wanted ? wanted / zeros : 1;
    SplitMix64 random = new SplitMix64(new SplitMix64(seed).nextLong() + 1 + periods.ending.place);
    weights = new double[target.length];
    for (int row = 0; row < weights.length; row++) {
      boolean drawn = random.nextDouble() < kept * observed[row];
      weights[row] = drawn || target[row] == 1 ? followUp.weights()[row / count] : 0;
    }
  }

  public boolean needsLearner() {
    return endings >= FEWEST_TO_LEARN;
  }

  /**
   * What stands for each period among the columns: its overall log odds, which even a line fits.
   */
  public double[] periodValues() {
    return Arrays.stream(overall)
        .map(each -> Math.min(each, MOST_LIKELY))
        .map(each -> Math.log(each / (1 - each)))
        .toArray();
  }

  /** The probability of the ending in a period, from a learner's prediction for these rows. */
  public double probability(double predicted) {
    double clipped = Math.max(0, Math.min(1, predicted));
    return kept * clipped / (kept * clipped + 1 - clipped);
  }

  /** The same where there is no learner. */
  public double overall(int period) {
    return overall[period];
  }

  /** The cumulative hazard over a period in which the ending has some probability. */
  public static double cumulative(double probability) {
    return -Math.log(1 - Math.min(probability, MOST_LIKELY));
  }
}
