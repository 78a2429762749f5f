package org.dosetrim.internal.score;

import java.io.Serializable;

/** An array over the doses for each {@link Moment}. */
public final class MomentValues implements Serializable {
  private final double[][] values;

  public MomentValues(int length) {
    values = new double[Moment.values().length][length];
  }

  // An EnumMap would add a cast and a check to the hot loop.
  @SuppressWarnings("EnumOrdinal")
  public double[] of(Moment moment) {
    return values[moment.ordinal()];
  }
}
