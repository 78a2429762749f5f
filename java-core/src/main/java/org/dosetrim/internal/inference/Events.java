package org.dosetrim.internal.inference;

/**
 * The events behind a risk. Few of them give too small a standard error just when the risk is too
 * small, and all that allows for this is here. A restricted mean time counts as the risk that has
 * as many events.
 *
 * @param subjects the effective sample size
 */
public record Events(double subjects, double risk) {
  /** With fewer, two more events would move a risk by over its standard error. */
  public static final int FEWEST = 4;

  /** With fewer, a t interval is widened. */
  private static final int FEW = 10;

  /** Of the rarer kind: events, or subjects without one. */
  public double count() {
    return subjects * Math.max(0, Math.min(risk, 1 - risk));
  }

  /**
   * Whether a standard error cannot show the doubt in them. A comparison is spared where the other
   * risk's error is the larger part.
   *
   * @param slope the estimate's derivative in this risk
   */
  public boolean tooFewFor(double stdError, double slope) {
    return count() < FEWEST && Math.abs(slope) * Math.sqrt(FEWEST) / subjects > stdError;
  }

  /**
   * The slope of a risk gets its variance from the events near its dose. So it has at most the
   * degrees of freedom of the upper limit of their Poisson count.
   */
  double mostDf() {
    return 2 * (count() + 1);
  }

  /**
   * The least distance from the risk p to its limit q. An inward limit takes the variance that
   * would hold at q, as Wilson's does: (q - p)^2 = c^2 (se^2 + (q (1 - q) - p (1 - p)) / n).
   */
  double leastReach(double critical, double stdError) {
    double inward = Math.signum(critical) * (1 - 2 * risk);
    double k = critical * critical / subjects;
    double root =
        Math.sqrt(Math.pow(k * inward, 2) + 4 * (1 + k) * Math.pow(critical * stdError, 2));
    return inward > 0 && count() < FEW ? (k * inward + root) / (2 * (1 + k)) : 0;
  }
}
