package org.dosetrim.internal.learner;

import java.io.Serializable;
import java.util.Arrays;

/**
 * A function of one axis: a line, a curve, a step, a cycle, or an effect for each level.
 *
 * @param table its value in each bin
 * @param freedom its parameters, less one for its mean
 * @param choices the log of how many like it were tried, such as the places of a step
 */
record Shape(int axis, double[] table, double freedom, double choices) implements Serializable {
  /** Whether it has an effect for each level. No other kind has such freedom and no choices. */
  boolean byLevel() {
    return choices == 0 && freedom > 1;
  }

  Shape times(double factor) {
    return new Shape(
        axis, Arrays.stream(table).map(value -> factor * value).toArray(), freedom, choices);
  }
}
