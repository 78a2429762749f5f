package org.dosetrim.internal.model;

import java.io.Serializable;
import org.dosetrim.internal.math.Normal;

/** The density of a standardised residual, (dose - mean) / sd. */
public interface Shape extends Serializable {
  double logDensity(double residual);

  double cdf(double residual);

  /** The first residual above this one at which the density has a peak or a trough, or infinity. */
  double nextTurn(double residual);

  /** A bound on how far the log density strays from its tangent between two residuals. */
  double bend(double from, double to);

  /** The standard normal. */
  record Gaussian() implements Shape {
    private static final double LOG_PEAK = Math.log(Normal.PEAK);

    @Override
    public double logDensity(double residual) {
      return LOG_PEAK - residual * residual / 2;
    }

    @Override
    public double cdf(double residual) {
      return Normal.cdf(residual);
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
