package org.dosetrim.internal.estimate;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.dosetrim.Estimator;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.Model;
import org.dosetrim.internal.quadrature.Smoothing;

/**
 * What is estimated, with every setting resolved.
 *
 * @param reference the dose that the others are compared with, or null for a curve
 * @param estimatedThreshold whether {@code trim} solves for the thresholds, which the variance must
 *     allow for and which lets doses share their {@link Integrals}
 */
public record Estimand(
    Model model,
    Estimator estimator,
    Smoothing smoothing,
    Indicator indicator,
    double[] doses,
    double[] thresholds,
    Double reference,
    boolean estimatedThreshold)
    implements Serializable {

  boolean effect() {
    return reference != null;
  }

  /** A dose from an even sequence may miss the reference by a rounding error. */
  boolean isReference(int dose) {
    double slack =
        smoothing.discrete() ? 0 : 1e-9 * smoothing.bandwidth() + 4 * Math.ulp(reference);
    return Math.abs(doses[dose] - reference) <= slack;
  }

  boolean trimsHard() {
    return Request.trimsHard(estimator);
  }

  boolean needsPluginParts() {
    return effect() || estimator == Estimator.RATIO_EIF;
  }

  /** The doses, and then the reference if there is one. */
  public double[] dosesAndReference() {
    return effect()
        ? DoubleStream.concat(Arrays.stream(doses), DoubleStream.of(reference)).toArray()
        : doses;
  }

  /** The threshold at each of {@link #dosesAndReference}. */
  double[] allThresholds() {
    return effect()
        ? DoubleStream.concat(Arrays.stream(thresholds), DoubleStream.of(thresholds[0])).toArray()
        : thresholds;
  }

  Estimand withThresholds(double[] other) {
    return new Estimand(
        model, estimator, smoothing, indicator, doses, other, reference, estimatedThreshold);
  }
}
