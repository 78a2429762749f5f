package org.dosetrim.internal.score;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dosetrim.internal.settings.Setting;

/** Each dose against one reference, which is evaluated after them. */
class Effect extends Comparison {
  final Link link;
  private final double reference;
  private final double meanOutcome;

  Effect(Score inner, Estimand estimand) {
    super(
        inner,
        IntStream.generate(() -> estimand.thresholds().length)
            .limit(estimand.thresholds().length)
            .toArray(),
        estimand.atReference(estimand.smoothing().bandwidth()),
        Setting.CONTRAST.in(estimand.settings()));
    link = new Link(Setting.CONTRAST.in(estimand.settings()));
    reference = estimand.reference();
    meanOutcome = estimand.model().centre();
  }

  @Override
  public double[] meanOutcomes(Means means, double estimate) {
    double atReference = meanAtBase(means).estimate() + meanOutcome;
    return new double[] {atReference + inner.linearise(means).estimate(), atReference};
  }

  @Override
  public double[] slopesInMeans(Means means) {
    double[] outcomes = meanOutcomes(means, Double.NaN);
    return atBase[means.dose()]
        ? new double[2]
        : new double[] {link.slope(outcomes[0]), -link.slope(outcomes[1])};
  }

  @Override
  public double[] evaluatedDoses(double[] doses) {
    return DoubleStream.concat(Arrays.stream(doses), DoubleStream.of(reference)).toArray();
  }
}
