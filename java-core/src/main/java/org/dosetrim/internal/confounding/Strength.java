package org.dosetrim.internal.confounding;

import org.dosetrim.internal.text.Text;

/**
 * How strong a hidden confounder is, in the terms of Chernozhukov, Cinelli, Newey, Sharma and
 * Syrgkanis: DoubleML's cf_y, cf_d and rho.
 */
public record Strength(double outcomeShare, double doseShare, double correlation) {
  public static final Strength DEFAULT = new Strength(0.03, 0.03, 1);

  public Strength {
    requireShare("outcome_share", outcomeShare);
    requireShare("dose_share", doseShare);
    if (!(Math.abs(correlation) <= 1)) {
      throw Text.error("`correlation` is %s, but must lie from -1 to 1.", correlation);
    }
  }

  private static void requireShare(String argument, double share) {
    if (!(share >= 0 && share < 1)) {
      throw Text.error("`%s` is %s, but must be at least 0 and below 1.", argument, share);
    }
  }

  /** The bias, as a multiple of B. */
  double factor() {
    return Math.abs(correlation) * Math.sqrt(outcomeShare * doseShare / (1 - doseShare));
  }

  /** The equal shares whose {@link #factor} is this one: (sqrt(f^4 + 4 f^2) - f^2) / 2. */
  double equalShares(double factor) {
    double f = factor / Math.abs(correlation);
    return factor == 0 ? 0 : 2 / (1 + Math.sqrt(1 + 4 / (f * f)));
  }
}
