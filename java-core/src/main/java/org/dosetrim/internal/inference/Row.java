package org.dosetrim.internal.inference;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.dosetrim.internal.score.Means;
import org.dosetrim.internal.score.Moment;
import org.dosetrim.internal.score.Readout;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.sums.MomentSums;
import org.dosetrim.internal.sums.ScoredEstimand;
import org.dosetrim.internal.table.RowKey;

/**
 * The figures by which one row of a table is judged.
 *
 * @param value what its sums give, even where that is no estimate
 */
public record Row(ScoredEstimand scored, RowKey key, double value) {
  /** A smaller share cannot be told from zero. */
  public static final double NEGLIGIBLE = 1e-9;

  /** The ratio of two means, or NaN where nothing is retained. */
  public static double ratio(double num, double den) {
    return den > NEGLIGIBLE ? num / den : Double.NaN;
  }

  /** In the user's unit, or NaN for a trend. */
  public double dose() {
    return scored.estimand().target().byDose()
        ? Setting.AT.in(scored.estimand().settings())[key.dose()]
        : Double.NaN;
  }

  public boolean hasThreshold() {
    return !scored.withoutThreshold().get(key.dose());
  }

  /** A row with support and no estimate is a ratio of means that have none. */
  public boolean hasSupport() {
    double[] means = meanOutcomes();
    return retained() > NEGLIGIBLE
        && effectiveN() > 0
        && Arrays.stream(means.length > 0 ? means : new double[] {value})
            .allMatch(Double::isFinite);
  }

  public boolean hasEstimate() {
    return hasThreshold() && hasSupport() && Double.isFinite(value);
  }

  public double retained() {
    return readout().retained(means());
  }

  /** At the dose, and then at any reference. A slope has none. */
  public double[] meanOutcomes() {
    return readout().meanOutcomes(means(), value);
  }

  /** For a slope or a trend, the mean outcome of those who inform it. Otherwise it is NaN. */
  public double meanNearby() {
    return readout().meanNearby(means()) + scored.estimand().model().centre();
  }

  /** The estimate's derivative in each of those, on its symmetric scale. */
  public double[] slopesInMeans() {
    return readout().slopesInMeans(means());
  }

  /** The weights K(A - a) S / pi at the dose, and then at any reference. */
  public List<Moment> weights() {
    return Moment.withRole(readout().moments(), Moment.Role.WEIGHT);
  }

  /** An effect is only as well informed as its weaker side. */
  public double effectiveN() {
    return least(this::effectiveN);
  }

  public double effectiveN(Moment weight) {
    return sums().effectiveN(weight, key.dose());
  }

  public double effectiveClusters() {
    return least(weight -> sums().effectiveClusters(weight, key.dose()));
  }

  /** The clusters, or the subjects where there are none. */
  public double effectiveUnits() {
    return scored.estimand().model().design().clustered() ? effectiveClusters() : effectiveN();
  }

  /** The mean of a weight over what is due. With the right density it is 1. */
  public double relativeWeight(Moment weight) {
    return means().of(weight) / readout().dueWeight(means());
  }

  /** The least of those over the row's weights, each raised by some of its standard errors. */
  public double relativeWeightAtMost(double errors) {
    return least(weight -> relativeWeight(weight) * (1 + errors / Math.sqrt(effectiveN(weight))));
  }

  public double least(ToDoubleFunction<Moment> figure) {
    return weights().stream().mapToDouble(figure).min().orElseThrow();
  }

  Readout readout() {
    return scored.scoring().readout(key.group());
  }

  Means means() {
    return sums().at(key.dose());
  }

  private MomentSums sums() {
    return scored.groups().get(key.group());
  }
}
