package org.dosetrim.internal.learner;

import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/** One way to fit the bins of an axis. Its figures are those of a {@link Shape}. */
record Candidate(double chiSquare, double freedom, double choices, Supplier<double[]> table) {
  /**
   * The log of the Bayes factor for a chi-square, under the normal prior that suits it best. Noise
   * passes a value of this with a probability under exp(-value). Whatever the search adds must pass
   * the log of the number of candidates.
   */
  static double evidence(double chiSquare, double freedom) {
    return chiSquare > freedom
        ? (chiSquare - freedom - freedom * Math.log(chiSquare / freedom)) / 2
        : 0;
  }

  double evidence() {
    return evidence(chiSquare, freedom) - choices;
  }

  double akaike() {
    return chiSquare - 2 * freedom;
  }

  Shape on(int axis) {
    return new Shape(axis, table.get(), freedom, choices);
  }

  /** The first of any that differ only by rounding. */
  static <T> T greatest(List<T> all, ToDoubleFunction<T> size) {
    T best = all.get(0);
    double most = size.applyAsDouble(best);
    for (T each : all.subList(1, all.size())) {
      double own = size.applyAsDouble(each);
      if (own > most + 1e-6) {
        best = each;
        most = own;
      }
    }
    return best;
  }
}
