package org.dosetrim.internal.score;

import java.util.EnumMap;
import java.util.Map;

/**
 * The ratio of an effect's two means, or of their odds: exp(link(M) - link(R)), where R is the mean
 * at the reference and M = R + the difference. Its gradient is the delta method's.
 */
final class RatioEffect extends Effect {
  RatioEffect(Score inner, Estimand estimand) {
    super(inner, estimand);
  }

  @Override
  public Linearisation linearise(Means means) {
    double[] outcomes = meanOutcomes(means, Double.NaN);
    double ratio = link.ratio(outcomes[0], outcomes[1]);
    Map<Moment, Double> gradient =
        new EnumMap<>(super.linearise(means).scaled(ratio * link.slope(outcomes[0])).gradient());
    meanAtBase(means)
        .scaled(ratio * (link.slope(outcomes[0]) - link.slope(outcomes[1])))
        .gradient()
        .forEach((moment, slope) -> gradient.merge(moment, slope, Double::sum));
    return new Linearisation(ratio, gradient);
  }
}
