package org.dosetrim.internal.combine;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.math.Matrices;

/**
 * Rubin's rules for the same estimates from several imputed data sets.
 *
 * @param missingInformation its fraction in each estimate
 */
record Rubin(Estimates pooled, double[] missingInformation) {
  /**
   * As in mice, a smaller share of variance from the imputations counts as this, so that df is
   * finite.
   */
  private static final double MIN_LAMBDA = 1e-4;

  /** They are on the symmetric scale. */
  static Rubin of(List<Estimates> each) {
    int count = each.size();
    double[] first = each.get(0).values();
    // Written as deviations from the first, so that equal values have no variance at all.
    double[] values =
        Matrices.vector(
            first.length, i -> first[i] + mean(each, one -> one.values()[i] - first[i]));
    Matrices.Entry between =
        (i, j) ->
            (count + 1.0)
                / (count - 1)
                * mean(each, one -> (one.values()[i] - values[i]) * (one.values()[j] - values[j]));
    double[][] covariance =
        Matrices.matrix(
            first.length,
            first.length,
            (i, j) -> mean(each, one -> one.covariance()[i][j]) + between.at(i, j));
    // An effect at its reference is exact, so none of its information is missing.
    double[] lambda =
        Matrices.vector(
            first.length, i -> covariance[i][i] == 0 ? 0 : between.at(i, i) / covariance[i][i]);
    double[] df =
        Matrices.vector(
            first.length, i -> degreesOfFreedom(each, i, Math.max(lambda[i], MIN_LAMBDA)));
    return new Rubin(
        new Estimates(values, covariance, df, null, Estimates.Scale.PLAIN),
        Matrices.vector(first.length, i -> lambda[i] + (1 - lambda[i]) * 2 / (df[i] + 3)));
  }

  private static double mean(List<Estimates> each, ToDoubleFunction<Estimates> value) {
    return each.stream().mapToDouble(value).sum() / each.size();
  }

  /** Rubin's, or Barnard and Rubin's where the estimates have their own. */
  private static double degreesOfFreedom(List<Estimates> each, int row, double lambda) {
    double rubin = (each.size() - 1) / (lambda * lambda);
    if (each.get(0).df() == null) {
      return rubin;
    }
    double complete = mean(each, one -> one.df()[row]);
    double observed = (complete + 1) / (complete + 3) * complete * (1 - lambda);
    return rubin * observed / (rubin + observed);
  }
}
