package org.dosetrim.internal.learner;

import java.util.List;
import java.util.stream.Stream;

/** A smooth member: the prior standard deviation of each kind of term. Zero leaves it out. */
record Prior(double lines, double curves, double products, double unselectedLines) {
  private static final List<Prior> OF_FEW =
      List.of(
          new Prior(0, 0, 0, 0),
          new Prior(1, 0, 0, 0),
          new Prior(1, 0.3, 0, 0),
          new Prior(1, 5, 0, 0),
          new Prior(1, 1, 0.1, 0));

  /** A few selected columns can bear freer products, and selection misses many small effects. */
  private static final List<Prior> ALSO_OF_MANY =
      List.of(new Prior(1, 0.1, 0.5, 0), new Prior(1, 1, 0.1, 0.03), new Prior(1, 0.3, 0, 1));

  /** The mean comes first, and simpler members before freer ones. */
  static List<Prior> members(boolean wide) {
    return wide ? Stream.concat(OF_FEW.stream(), ALSO_OF_MANY.stream()).toList() : OF_FEW;
  }
}
