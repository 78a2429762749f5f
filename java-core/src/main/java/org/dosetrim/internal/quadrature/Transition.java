package org.dosetrim.internal.quadrature;

import java.io.Serializable;
import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.model.Indicator;

/**
 * The densities over which the indicator moves: it counts as 0 up to {@code low} and as 1 from
 * {@code high}.
 */
public record Transition(Indicator indicator, double low, double high) implements Serializable {
  /** How far g may be from 0 or 1 where the exact quadrature takes it to be flat. */
  private static final double NEGLIGIBLE = 2e-6;

  /** The same, but so small that widening the transition further changes nothing. */
  private static final double IMPERCEPTIBLE = 1e-9;

  public static Transition around(Indicator indicator, double threshold, Smoothing smoothing) {
    return around(indicator, threshold, smoothing, NEGLIGIBLE);
  }

  /** A wider transition, whose {@link #union} with others gives the same integrals. */
  public static Transition forSharing(Indicator indicator, double threshold, Smoothing smoothing) {
    return around(indicator, threshold, smoothing, IMPERCEPTIBLE);
  }

  private static Transition around(
      Indicator indicator, double threshold, Smoothing smoothing, double tolerance) {
    if (indicator.form() == Indicator.Form.NONE) {
      return new Transition(indicator, -1, -1);
    }
    double centre = indicator.scaled(threshold);
    double height = Normal.PEAK * (1 + indicator.piTimesDzDpi(Indicator.SATURATION_Z, threshold));
    double reach =
        smoothing.sumsOverNodes()
            ? Indicator.SATURATION_Z
            : Math.sqrt(2 * Math.log(height / tolerance));
    return new Transition(
        indicator, indicator.density(centre - reach), indicator.density(centre + reach));
  }

  /** The transition that serves the thresholds of both. */
  public Transition union(Transition other) {
    return new Transition(indicator, Math.min(low, other.low), Math.max(high, other.high));
  }
}
