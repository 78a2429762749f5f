package org.dosetrim;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.dosetrim.internal.estimate.Fit;
import org.dosetrim.internal.estimate.TuningPath;
import org.dosetrim.internal.model.Indicator;

/** An estimated curve, or effects against a reference dose. */
public final class Result {
  private final Fit fit;
  private final List<String> warnings;

  Result(Fit fit, List<String> warnings) {
    this.fit = fit;
    this.warnings = warnings;
  }

  /** A row for each dose, in the order asked for. */
  public List<DoseEstimate> table() {
    return List.copyOf(fit.rows);
  }

  /**
   * The covariance of the estimates. A dose with no standard error has NaN in its row and column.
   */
  public double[][] covariance() {
    return Arrays.stream(fit.covariance).map(double[]::clone).toArray(double[][]::new);
  }

  /** The bandwidth used, or NaN for a discrete treatment. */
  public double bandwidth() {
    return fit.estimand.smoothing().discrete() ? Double.NaN : fit.estimand.smoothing().bandwidth();
  }

  /** The softness or epsilon used, or NaN for the untrimmed estimator. */
  public double indicatorWidth() {
    return fit.estimand.indicator().equals(Indicator.NONE)
        ? Double.NaN
        : fit.estimand.indicator().width();
  }

  /** The reference dose of an effect, or NaN for a curve. */
  public double reference() {
    return Objects.requireNonNullElse(fit.estimand.reference(), Double.NaN);
  }

  /** The p-value of no effect at any dose, or NaN for a curve. */
  public double globalPValue() {
    return fit.globalPValue;
  }

  /**
   * The estimated risk or entropy of each candidate. It is empty for a setting that was not tuned.
   *
   * @param parameter "bandwidth", "softness" or "epsilon"
   */
  public SortedMap<Double, Double> tuning(String parameter) {
    SortedMap<Double, Double> points = new TreeMap<>();
    for (TuningPath path : fit.tuning) {
      for (int i = 0; path.parameter().equals(parameter) && i < path.values().length; i++) {
        points.put(path.candidates()[i], path.values()[i]);
      }
    }
    return points;
  }

  /** What the user should know before relying on the numbers. */
  public List<String> warnings() {
    return warnings;
  }

  Fit fit() {
    return fit;
  }
}
