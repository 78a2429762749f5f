package org.dosetrim.internal.sums;

import java.util.Arrays;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.NuisanceModel;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.quadrature.DoseWeights;
import org.dosetrim.internal.quadrature.KernelSmoothing;

/**
 * The bias from smoothing that the outcome's model cannot show, because it is too stiff: how the
 * mean residual changes between the weights in use, W1, and less biased ones, W2. At each dose it
 * is sum((W1 - W2)(A - a) S (Y - mu) / pi) / sum(W1(A - a) S / pi).
 */
public record ResidualShift(UnitProducts sums, int doses, double critical) {
  /** How often noise alone may pass for a shift, at any of the doses. */
  private static final double ALPHA = 0.01;

  private static final int OWN = 0;
  private static final int LAST = 1;
  private static final int WEIGHT = 2;

  /** It reads about {@code rows} of the subjects. */
  public static ResidualShift of(
      PreparedData data,
      Indicator indicator,
      KernelSmoothing smoothing,
      double[] doses,
      double[] thresholds,
      int rows) {
    NuisanceModel model = data.model;
    DoseWeights used = smoothing.weights(doses);
    DoseWeights better = smoothing.lessBiased().weights(doses);
    Pass.Summarise<UnitProducts> summarise =
        blocks -> {
          UnitProducts sums = new UnitProducts(3, doses.length);
          Subject subject = new Subject(model);
          OwnDoseTerms own = new OwnDoseTerms(indicator, thresholds);
          double[] first = new double[used.stride];
          double[] second = new double[used.stride];
          blocks
              .sample(rows, model.rows())
              .forEachRow(
                  (block, row) -> {
                    if (row == 0) {
                      own.load(block, subject);
                    }
                    own.moveTo(row);
                    used.at(subject.moveTo(block, row).dose(), first);
                    better.at(subject.dose(), second);
                    add(
                        subject.weight(),
                        own,
                        first,
                        second,
                        sums.totalsOf(model.design().unit(block, row)));
                  });
          sums.endUnit();
          return sums;
        };
    Pass<UnitProducts> pass =
        new Pass<>(
            "checking the smoothing",
            Part.with(Part.BOTH_MODELS, Part.CLUSTER),
            summarise,
            UnitProducts::merge,
            model.design().clustered(),
            12L * doses.length,
            0);
    // Doses within a bandwidth of each other are nearly one test.
    double[] finite = Arrays.stream(doses).filter(Double::isFinite).sorted().toArray();
    double range = finite.length == 0 ? 0 : finite[finite.length - 1] - finite[0];
    double tests = Math.min(doses.length, 1 + 2 * range / smoothing.bandwidth());
    return new ResidualShift(data.runner.run(pass), doses.length, Normal.critical(ALPHA / tests));
  }

  private static void add(
      double weight, OwnDoseTerms own, double[] first, double[] second, double[][] totals) {
    int last = totals[OWN].length - 1;
    double inverse = weight * own.inverseDensity();
    double residual = inverse * (own.outcome() - own.mu());
    double atLast = (first[last] - second[last]) * own.s(last) * residual;
    for (int d = 0; d <= last; d++) {
      totals[OWN][d] += (first[d] - second[d]) * own.s(d) * residual;
      totals[LAST][d] += atLast;
      totals[WEIGHT][d] += first[d] * own.s(d) * inverse;
    }
  }

  public double at(int dose) {
    return sums.sum(OWN, dose) / sums.sum(WEIGHT, dose);
  }

  /**
   * The most that noise makes of a multiple of the shift at a dose plus one of that at the last.
   */
  public double noise(int dose, double own, double last) {
    double ofLast = last == 0 ? 0 : last / sums.sum(WEIGHT, doses - 1);
    return critical * sums.standardError(dose, own / sums.sum(WEIGHT, dose), ofLast);
  }
}
