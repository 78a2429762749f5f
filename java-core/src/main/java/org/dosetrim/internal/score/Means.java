package org.dosetrim.internal.score;

import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * What a pass over all subjects found at one dose. A unit is a cluster, or else a subject.
 *
 * @param dose the index of the dose
 * @param unitsRetained under hard trimming, how many units have a positive sum of {@link
 *     Moment#DEN}
 */
public record Means(int dose, ToDoubleFunction<Moment> means, long units, double unitsRetained) {
  /** The weighted mean of a moment. */
  public double of(Moment moment) {
    return means.applyAsDouble(moment);
  }

  /** The same, but with the means of other moments standing for some. */
  Means replacing(Map<Moment, Moment> others) {
    return new Means(dose, moment -> of(others.getOrDefault(moment, moment)), units, unitsRetained);
  }
}
