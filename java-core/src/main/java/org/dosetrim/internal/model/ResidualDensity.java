package org.dosetrim.internal.model;

import static org.dosetrim.internal.vector.Backend.MATH;

import java.io.Serializable;
import org.dosetrim.internal.math.Normal;

/** The density of a standardised residual, (dose - mean) / sd. */
public interface ResidualDensity extends Serializable {
  double logDensity(double residual);

  /** Replaces doses by their densities, given the doses' mean and 1 / sd. */
  default void toDensities(double[] values, int count, double mean, double perSd) {
    for (int i = 0; i < count; i++) {
      values[i] = logDensity((values[i] - mean) * perSd);
    }
    MATH.exp(values, count);
    MATH.scale(values, count, perSd, values);
  }

  double cdf(double residual);

  /** The mean of max(0, Z - residual), where Z has this density moved to a mean of zero. */
  double meanExcess(double residual);

  /** The first residual above this one at which the density has a peak or a trough, or infinity. */
  double nextTurn(double residual);

  /** A bound on how far the log density strays from its tangent between two residuals. */
  double bend(double from, double to);

  /** The standard normal. */
  record Gaussian() implements ResidualDensity {
    private static final double LOG_PEAK = Math.log(Normal.PEAK);

    @Override
    public double logDensity(double residual) {
      return LOG_PEAK - residual * residual / 2;
    }

    @Override
    public void toDensities(double[] values, int count, double mean, double perSd) {
      MATH.gaussianKernel(mean, values, perSd, count, values);
      MATH.scale(values, count, Normal.PEAK * perSd, values);
    }

    @Override
    public double cdf(double residual) {
      return Normal.cdf(residual);
    }

    @Override
    public double meanExcess(double residual) {
      return Normal.pdf(residual) - residual * Normal.cdf(-residual);
    }

    @Override
    public double nextTurn(double residual) {
      return residual < 0 ? 0 : Double.POSITIVE_INFINITY;
    }

    @Override
    public double bend(double from, double to) {
      return (to - from) * (to - from) / 2;
    }
  }
}
