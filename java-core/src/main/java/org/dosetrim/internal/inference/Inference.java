package org.dosetrim.internal.inference;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.InputException;
import org.dosetrim.Status;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Linearisation;
import org.dosetrim.internal.score.Means;
import org.dosetrim.internal.score.Moment;
import org.dosetrim.internal.score.Score;
import org.dosetrim.internal.score.Trimming;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.sums.ScoredEstimand;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.text.Text;

/** Turns a score's sums into statuses, estimates and the table of a result. */
public final class Inference {
  /** With a smaller effective sample size than this, a dose is sparse. */
  public static final int MIN_EFFECTIVE_N = 20;

  /** A smaller share cannot be told from zero. */
  private static final double MIN_RETAINED = 1e-9;

  private final ScoredEstimand scored;
  private final Estimand estimand;
  private final Score score;
  private final List<Moment> weights;
  private final List<Status> statuses;
  private final double[][] coefficients;
  private final Estimates estimates;
  private final SupT largest;
  private final Columns table;

  public Inference(ScoredEstimand scored) {
    this.scored = scored;
    estimand = scored.estimand();
    score = estimand.score();
    weights = Moment.withRole(score.moments(), Moment.Role.WEIGHT);
    if (units() < 2) {
      throw new InputException(
          "`cluster` has only one cluster with any weight, but a variance needs at least 2.");
    }
    int doses = estimand.doses().length;
    statuses = IntStream.range(0, doses).mapToObj(this::status).toList();
    double[] values = new double[doses];
    coefficients = new double[doses][];
    for (int d = 0; d < doses; d++) {
      Linearisation linearisation = score.linearise(means(d));
      values[d] = score.uncentre(linearisation.estimate(), estimand.model().centre());
      coefficients[d] = scored.sums().coefficients(linearisation, d);
      if (statuses.get(d) == Status.NO_SUPPORT || statuses.get(d) == Status.NO_THRESHOLD) {
        values[d] = Double.NaN;
        Arrays.fill(coefficients[d], Double.NaN);
      }
    }
    estimates = new Estimates(values, scored.sums().covariance(coefficients));
    largest = new SupT(estimates.covariance(), Setting.SEED.in(estimand.settings()));
    table = tabulate();
  }

  /** The ratio of two means, or NaN where too little is retained. */
  public static double ratio(double num, double den) {
    return den > MIN_RETAINED ? num / den : Double.NaN;
  }

  private Means means(int dose) {
    return scored.sums().at(dose);
  }

  private Status status(int dose) {
    if (scored.withoutThreshold().get(dose)) {
      return Status.NO_THRESHOLD;
    }
    if (!(score.retained(means(dose)) > MIN_RETAINED && effectiveN(dose) > 0)
        || !Double.isFinite(score.linearise(means(dose)).estimate())) {
      return Status.NO_SUPPORT;
    }
    return effectiveN(dose) < MIN_EFFECTIVE_N ? Status.SPARSE : Status.OK;
  }

  /** An effect is only as well informed as its weaker side. */
  private double effectiveN(int dose) {
    return weights.stream()
        .mapToDouble(weight -> scored.sums().effectiveN(weight, dose))
        .min()
        .orElseThrow();
  }

  private Columns tabulate() {
    double level = Setting.LEVEL.in(estimand.settings());
    Columns columns =
        new Columns(estimand.model().layout().space().labels()).put("dose", estimand.doses());
    estimates.withBands(estimates.withIntervals(columns, level), largest, level);
    for (int d = 0; d < statuses.size(); d++) {
      boolean found = statuses.get(d) != Status.NO_THRESHOLD;
      columns.append(
          "threshold",
              found && score.trimming() != Trimming.NONE ? estimand.thresholds()[d] : Double.NaN,
          "retained", found ? score.retained(means(d)) : Double.NaN,
          "effective_n", found ? effectiveN(d) : Double.NaN,
          "status", Text.name(statuses.get(d)));
    }
    if (estimand.isEffect()) {
      statuses.forEach(status -> columns.append("reference", estimand.reference()));
      estimates.withPValues(columns);
    }
    return columns;
  }

  /** The p-value of no effect at any dose, or NaN for a curve. */
  public double globalPValue() {
    return estimand.isEffect() ? estimates.globalPValue(largest) : Double.NaN;
  }

  public Columns table() {
    return table;
  }

  public Estimand estimand() {
    return estimand;
  }

  public Estimates estimates() {
    return estimates;
  }

  /** The number of clusters, or of subjects where there are none, that have any weight. */
  public long units() {
    return scored.sums().weightedUnits();
  }

  public InfluenceFunction influenceFunction(long checksum) {
    return new InfluenceFunction(checksum, coefficients);
  }
}
