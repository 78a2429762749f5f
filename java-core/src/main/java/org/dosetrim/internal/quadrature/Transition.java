package org.dosetrim.internal.quadrature;

import java.io.Serializable;
import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.model.Indicator;

/**
 * The densities over which the indicator moves: it counts as 0 up to {@code low} and as 1 from
 * {@code high}.
 */
public record Transition(Indicator indicator, double low, double high) implements Serializable {
  /**
   * How far g may be from 0 or 1 where the exact quadrature takes it to be flat. It is so small
   * that sharing a wider transition with other doses does not move a dose's estimate.
   */
  private static final double NEGLIGIBLE = 1e-9;

  public static Transition around(Indicator indicator, double threshold, Smoothing smoothing) {
    if (indicator.form() == Indicator.Form.NONE) {
      return new Transition(indicator, -1, -1);
    }
    double level = indicator.level(threshold);
    double height = Normal.PEAK * (1 + indicator.spike(Indicator.FLAT, threshold));
    double reach =
        smoothing.sumsOverNodes() ? Indicator.FLAT : Math.sqrt(2 * Math.log(height / NEGLIGIBLE));
    return new Transition(
        indicator, indicator.density(level - reach), indicator.density(level + reach));
  }

  /** The transition that serves the thresholds of both. */
  public Transition union(Transition other) {
    return new Transition(indicator, Math.min(low, other.low), Math.max(high, other.high));
  }
}
