package org.dosetrim.internal.plan;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.dosetrim.InputException;
import org.dosetrim.internal.data.Moments;
import org.dosetrim.internal.text.Text;

/** Turns the treatment learners' raw predictions into a density. */
public final class Predictions {
  private static final double VARIANCE_FLOOR = 0.01;
  private static final double NEARLY_DETERMINED = 0.05;

  private Predictions() {}

  /** What each predicted variance must be raised to: 1% of their mean. */
  public static double varianceFloor(
      double[] doses, double[] means, double[] variances, List<String> warnings) {
    Moments spread = new Moments();
    Arrays.stream(doses).forEach(dose -> spread.add(dose, 1));
    double error =
        IntStream.range(0, doses.length)
            .mapToDouble(row -> Math.pow(doses[row] - means[row], 2))
            .average()
            .orElseThrow();
    if (error < 1e-16 * spread.variance()) {
      throw new InputException(
          "The `covariates` determine the `treatment` exactly, so nobody could have received another dose. Leave out any covariate computed from the dose.");
    }
    if (error < NEARLY_DETERMINED * spread.variance()) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "The covariates nearly determine the dose (out-of-fold R-squared %.3f), so few subjects are retained at each dose and they differ from dose to dose."
                  + " Leave out any covariate computed from the dose.",
              1 - error / spread.variance()));
    }
    double mean = Arrays.stream(variances).average().orElseThrow();
    double floor = VARIANCE_FLOOR * (mean > 0 ? mean : error);
    long raised = Arrays.stream(variances).filter(variance -> variance < floor).count();
    if (raised > 0) {
      warnings.add(
          "`variance_learner` predicted a negative or tiny variance for "
              + Text.count(raised, "row")
              + ", raised to the floor of 1% of the mean. If they are many, use a learner whose predictions stay positive.");
    }
    return floor;
  }

  /** Scales each row of predicted chances, in place, to lie from 0 to 1 and sum to 1. */
  public static double[] normalise(double[] chances, int levels) {
    Arrays.setAll(chances, i -> Math.max(0, Math.min(1, chances[i])));
    for (int start = 0; start < chances.length; start += levels) {
      double total = Arrays.stream(chances, start, start + levels).sum();
      for (int i = start; i < start + levels; i++) {
        chances[i] = total > 0 ? chances[i] / total : 1.0 / levels;
      }
    }
    return chances;
  }
}
