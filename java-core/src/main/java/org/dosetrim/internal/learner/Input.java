package org.dosetrim.internal.learner;

import java.io.Serializable;
import java.util.function.IntFunction;
import org.dosetrim.internal.math.Matrices;

/** A standardised column, or half the product of two. Those are both covariates, or the same. */
record Input(int column, int second) implements Serializable {
  static Input line(int column) {
    return new Input(column, -1);
  }

  static Input square(int column) {
    return new Input(column, column);
  }

  boolean isLine() {
    return second < 0;
  }

  /** It is null where its column is. */
  double[] of(IntFunction<double[]> columns) {
    double[] first = columns.apply(column);
    if (first == null || isLine()) {
      return first;
    }
    double[] halves = Matrices.product(first, columns.apply(second));
    TermBlock.addScaled(halves, -0.5, halves);
    return halves;
  }
}
