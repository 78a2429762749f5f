package org.dosetrim.internal.quadrature;

import java.io.Serializable;
import org.dosetrim.internal.model.Indicator;

/**
 * The densities over which the indicator moves: it counts as 0 up to {@code low} and as 1 from
 * {@code high}.
 *
 * @param skipAbove whether stretches above {@code high} may go without points
 */
public record Transition(Indicator indicator, double low, double high, boolean skipAbove)
    implements Serializable {
  /** Past this many levels from the threshold the indicator is flat to the last digit. */
  public static final double FLAT = 8.6;

  /** Past this many it is flat to well within the exact quadrature's accuracy. */
  private static final double NEARLY_FLAT = 6;

  public static Transition around(Indicator indicator, double threshold, Smoothing smoothing) {
    if (indicator.form() == Indicator.Form.NONE) {
      return new Transition(indicator, -1, -1, true);
    }
    double level = indicator.level(threshold);
    double reach = smoothing.sumsOverNodes() ? FLAT : NEARLY_FLAT;
    return new Transition(
        indicator, indicator.density(level - reach), indicator.density(level + reach), true);
  }
}
