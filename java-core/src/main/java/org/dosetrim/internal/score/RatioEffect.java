package org.dosetrim.internal.score;

import java.util.EnumMap;
import java.util.Map;

/**
 * The ratio of an effect's two means, or of their odds: exp(link(M) - link(R)), where R is the mean
 * at the reference and M = R + the difference. Its gradient is the delta method's.
 */
final class RatioEffect extends Effect {
  private final boolean odds;

  RatioEffect(Score inner, Estimand estimand, boolean odds) {
    super(inner, estimand);
    this.odds = odds;
  }

  @Override
  Moment referenceMoment() {
    return Moment.REFERENCE_NUM;
  }

  @Override
  public Linearisation linearise(Means means) {
    Linearisation difference = super.linearise(means);
    Linearisation base = meanAtReference(means);
    double atReference = base.estimate();
    double atDose = atReference + difference.estimate();
    double ratio = Math.exp(link(atDose) - link(atReference));
    Map<Moment, Double> gradient =
        new EnumMap<>(difference.scaled(ratio * linkSlope(atDose)).gradient());
    base.scaled(ratio * (linkSlope(atDose) - linkSlope(atReference)))
        .gradient()
        .forEach((moment, slope) -> gradient.merge(moment, slope, Double::sum));
    return new Linearisation(ratio, gradient);
  }

  /** The log or the logit, or NaN for a mean that has none. */
  private double link(double mean) {
    return mean > 0 && (!odds || mean < 1) ? Math.log(odds ? mean / (1 - mean) : mean) : Double.NaN;
  }

  @Override
  double linkSlope(double mean) {
    return 1 / (odds ? mean * (1 - mean) : mean);
  }
}
