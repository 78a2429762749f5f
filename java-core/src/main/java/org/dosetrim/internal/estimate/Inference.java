package org.dosetrim.internal.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.Estimator;
import org.dosetrim.InputException;
import org.dosetrim.Status;
import org.dosetrim.internal.math.Normal;

/** Turns a tally into statuses, estimates, standard errors, intervals and bands. */
final class Inference {
  /** A smaller share cannot be told from zero. */
  static final double LEAST_RETAINED = 1e-9;

  static final double SPARSE_BELOW = 20;

  private Inference() {}

  static Fit of(
      Analysis analysis, Request request, Thresholds.Solved solved, List<TuningPath> tuning) {
    Estimand estimand = solved.estimand();
    Tally tally = solved.tally();
    if (tally.weightedUnits < 2) {
      throw new InputException(
          "`cluster` has only one cluster with any weight, but a variance needs at least 2.");
    }
    int count = tally.doses;
    List<Status> statuses = IntStream.range(0, count).mapToObj(d -> status(solved, d)).toList();
    List<Linearisation> linearisations =
        IntStream.range(0, count)
            .mapToObj(
                d ->
                    statuses.get(d) == Status.OK || statuses.get(d) == Status.SPARSE
                        ? Linearisation.of(estimand, tally, d)
                        : Linearisation.MISSING)
            .toList();
    double[][] covariance = Linearisation.covariance(linearisations, tally, analysis.model.rows());
    SupT supT = new SupT(covariance, request.seed);
    double pointwise = Normal.critical(1 - request.level);
    double simultaneous = supT.critical(1 - request.level);
    double largest = Double.NaN;
    List<Fit.Row> rows = new ArrayList<>();
    for (int d = 0; d < count; d++) {
      double estimate =
          linearisations.get(d).estimate() + (estimand.effect() ? 0 : analysis.model.centre());
      double error = Math.sqrt(covariance[d][d]);
      double statistic = estimand.effect() && error > 0 ? Math.abs(estimate) / error : Double.NaN;
      largest = statistic > largest || Double.isNaN(largest) ? statistic : largest;
      boolean hasThreshold = statuses.get(d) != Status.NO_THRESHOLD;
      rows.add(
          new Fit.Row(
              estimand.doses()[d],
              estimate,
              error,
              estimate - pointwise * error,
              estimate + pointwise * error,
              estimate - simultaneous * error,
              estimate + simultaneous * error,
              hasThreshold && request.estimator != Estimator.UNTRIMMED
                  ? estimand.thresholds()[d]
                  : Double.NaN,
              hasThreshold ? retained(solved, d) : Double.NaN,
              hasThreshold ? effectiveN(solved, d) : Double.NaN,
              Normal.twoSidedTail(statistic),
              statuses.get(d)));
    }
    return new Fit(request, solved, linearisations, rows, covariance, supT.tail(largest), tuning);
  }

  /** The ratio of two sums over the rows, or NaN where too little is retained. */
  static double ratio(double num, double den, long rows) {
    return den > LEAST_RETAINED * rows ? num / den : Double.NaN;
  }

  private static double retained(Thresholds.Solved solved, int dose) {
    boolean everyone = solved.estimand().estimator() == Estimator.UNTRIMMED;
    return everyone ? 1 : solved.tally().den[dose] / solved.estimand().model().rows();
  }

  private static Status status(Thresholds.Solved solved, int dose) {
    if (solved.withoutThreshold().get(dose)) {
      return Status.NO_THRESHOLD;
    }
    double effective = effectiveN(solved, dose);
    if (!(retained(solved, dose) > LEAST_RETAINED && effective > 0)
        || !Double.isFinite(Linearisation.of(solved.estimand(), solved.tally(), dose).estimate())) {
      return Status.NO_SUPPORT;
    }
    return effective < SPARSE_BELOW ? Status.SPARSE : Status.OK;
  }

  /** Kish's effective sample size. An effect is only as well informed as its weaker side. */
  private static double effectiveN(Thresholds.Solved solved, int dose) {
    Tally tally = solved.tally();
    double own = kish(tally.weight[dose], tally.squaredWeight[dose]);
    return solved.estimand().effect()
        ? Math.min(own, kish(tally.referenceWeight[dose], tally.squaredReferenceWeight[dose]))
        : own;
  }

  private static double kish(double sum, double squares) {
    if (Double.isInfinite(squares)) {
      return 1;
    }
    return squares > 0 ? sum / squares * sum : 0;
  }
}
