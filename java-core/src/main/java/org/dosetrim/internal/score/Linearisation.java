package org.dosetrim.internal.score;

import java.util.EnumMap;
import java.util.Map;

/**
 * An estimate at one dose, with its gradient in the means of the covarying moments. A subject's
 * influence value is the gradient times their moments' deviations from those means.
 *
 * @param estimate for the outcome less its mean
 */
public record Linearisation(double estimate, Map<Moment, Double> gradient) {
  /** An estimate whose influence value is (num - centringRatio * den) * scale, less its mean. */
  static Linearisation of(double estimate, double centringRatio, double scale) {
    return new Linearisation(
        estimate, Map.of(Moment.NUM, scale, Moment.DEN, -scale * centringRatio));
  }

  /**
   * Proposition 1: mean(num) / mean(den), with influence value (num - estimate den) / mean(den).
   */
  static Linearisation ofRatio(Means means) {
    double estimate = means.of(Moment.NUM) / means.of(Moment.DEN);
    return of(estimate, estimate, 1 / means.of(Moment.DEN));
  }

  /** The same estimate with every influence value multiplied by a factor. */
  Linearisation scaled(double factor) {
    Map<Moment, Double> scaled = new EnumMap<>(gradient);
    scaled.replaceAll((moment, slope) -> slope * factor);
    return new Linearisation(estimate, scaled);
  }
}
