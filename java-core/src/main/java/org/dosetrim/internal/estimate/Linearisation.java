package org.dosetrim.internal.estimate;

import java.util.List;
import org.dosetrim.Estimator;

/**
 * An estimate at one dose, and its influence value as {@code onNum * num + onDen * den + constant}.
 * This is all that an estimator tells the variance.
 *
 * @param estimate on the centred scale
 */
record Linearisation(double estimate, double onNum, double onDen, double constant) {
  static final Linearisation MISSING =
      new Linearisation(Double.NaN, Double.NaN, Double.NaN, Double.NaN);

  static Linearisation of(Estimand estimand, Tally tally, int dose) {
    double n = (double) estimand.model().rows();
    double num = tally.num[dose] / n;
    double den = tally.den[dose] / n;
    // Proposition 1 centres num by the estimate times den.
    double estimate = num / den;
    double pivot = estimate;
    double scale = 1 / den;
    if (estimand.estimator() == Estimator.RATIO_EIF) {
      pivot = tally.pluginNum[dose] / tally.pluginDen[dose];
      scale = n / tally.pluginDen[dose];
      estimate = pivot + (num - pivot * den) * scale;
    }
    if (estimand.estimatedThreshold()) {
      // Corollary 1 centres it by the ratio of the derivatives in the threshold.
      pivot = tally.numSlope[dose] / tally.denSlope[dose];
    }
    if (estimand.estimator() == Estimator.DR_SUBSET) {
      // The variance is that within the subset, with the subset's own degrees of freedom.
      double members = tally.members[dose];
      scale *=
          members < 2
              ? Double.NaN
              : Math.sqrt(members / (members - 1) * (tally.units - 1) / tally.units);
    }
    if (estimand.estimator() == Estimator.PLUGIN) {
      scale = Double.NaN;
    }
    return new Linearisation(estimate, scale, -scale * pivot, -scale * (num - pivot * den));
  }

  double influence(double num, double den) {
    return onNum * num + onDen * den + constant;
  }

  /** The covariance of the estimates, which for subjects is sum((w influence)^2) / (n (n - 1)). */
  static double[][] covariance(List<Linearisation> doses, Tally tally, long rows) {
    int count = doses.size();
    double factor = tally.units / (tally.units - 1.0) / rows / rows;
    double[][] covariance = new double[count][count];
    for (int d = 0; d < count; d++) {
      for (int e = d; e < count; e++) {
        Linearisation left = doses.get(d);
        Linearisation right = doses.get(e);
        double sum =
            left.onNum * right.times(tally, d, e)
                + left.onDen * right.times(tally, count + d, e)
                + left.constant * right.times(tally, 2 * count, e);
        covariance[d][e] = factor * (d == e ? Math.max(0, sum) : sum);
        covariance[e][d] = covariance[d][e];
      }
    }
    return covariance;
  }

  /** The sum over units of one entry of their vectors times their influence at this dose. */
  private double times(Tally tally, int entry, int dose) {
    return onNum * tally.product(entry, dose)
        + onDen * tally.product(entry, tally.doses + dose)
        + constant * tally.product(entry, 2 * tally.doses);
  }
}
