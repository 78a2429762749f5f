package org.dosetrim;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Value;

/**
 * What to estimate. It is immutable: each method returns changed settings. Values are checked when
 * they are used.
 */
public final class Settings {
  private final Map<String, Object> values;

  private Settings(Map<String, Object> values) {
    this.values = values;
  }

  /** Every default. None of them depends on the unit of the dose. */
  public static Settings defaults() {
    return new Settings(Map.of());
  }

  /** The doses. The default is 25 steps over the middle 90% of the doses, or every level. */
  public Settings at(double... doses) {
    return with("at", doses);
  }

  /**
   * The dose that an effect compares with. The default is the median, the first level, or 0 if
   * semicontinuous.
   */
  public Settings reference(double dose) {
    return with("reference", dose);
  }

  /** One threshold, or one for each dose. The default is 0.05 / sd(dose), or 0.1 / levels. */
  public Settings threshold(double... thresholds) {
    return with("threshold", thresholds);
  }

  /** The share to trim at each dose, in place of a threshold: the paper's gamma. */
  public Settings trim(double share) {
    return with("trim", share);
  }

  /**
   * With {@link #trim}, a dose whose threshold is below this has no estimate. An automatic epsilon
   * sets it where it must.
   */
  public Settings minThreshold(double threshold) {
    return with("min_threshold", threshold);
  }

  /**
   * The indicator Phi(log(pi / t) / softness): a value, candidates, or none for automatic. The
   * default is 0.25.
   */
  public Settings softness(double... candidates) {
    return with("softness", candidates);
  }

  /** The paper's indicator Phi((pi - t) / epsilon): a value, candidates, or none for automatic. */
  public Settings epsilon(double... candidates) {
    return with("epsilon", candidates);
  }

  /**
   * The default is {@link Smoother#KERNEL}. The spline ignores {@link #debias}, {@link #kernel} and
   * {@link #quadrature}. With {@link #trim}, another {@link #estimator} or a threshold for each
   * dose, the kernel stands in for it.
   */
  public Settings smoother(Smoother smoother) {
    return with("smoother", Objects.requireNonNull(smoother));
  }

  /**
   * The paper's h, or the spline's equivalent of it: a value, candidates, or none for automatic,
   * which is the default.
   */
  public Settings bandwidth(double... candidates) {
    return with("bandwidth", candidates);
  }

  /** The default is {@link Kernel#GAUSSIAN}. */
  public Settings kernel(Kernel kernel) {
    return with("kernel", Objects.requireNonNull(kernel));
  }

  /** The default is {@link Estimator#TRIMMED}. */
  public Settings estimator(Estimator estimator) {
    return with("estimator", Objects.requireNonNull(estimator));
  }

  /** The default is {@link Quadrature#EXACT}. */
  public Settings quadrature(Quadrature quadrature) {
    return with("quadrature", Objects.requireNonNull(quadrature));
  }

  /**
   * Corrects the bias of smoothing, so that intervals are for the unsmoothed curve. It is off by
   * default.
   */
  public Settings debias(boolean debias) {
    return with("debias", debias);
  }

  /** The default is {@link Interval#NORMAL}. */
  public Settings interval(Interval interval) {
    return with("interval", Objects.requireNonNull(interval));
  }

  /**
   * For a semicontinuous dose, the threshold for the probability of zero. The default is 0.1 P(A =
   * 0).
   */
  public Settings zeroThreshold(double threshold) {
    return with("zero_threshold", threshold);
  }

  /**
   * Estimates within each value of a covariate. For columns "region=north" and so on, give
   * "region".
   */
  public Settings by(String covariate) {
    return with("by", Objects.requireNonNull(covariate));
  }

  /** Estimates within groups, from a label for each subject. */
  public Settings by(List<String> labels) {
    return with("by", Objects.requireNonNull(labels));
  }

  /** The labels of the groups that come first. The rest follow in their usual order. */
  public Settings groupOrder(List<String> labels) {
    return with("group_order", Objects.requireNonNull(labels));
  }

  /** For an effect. The default is {@link Contrast#DIFFERENCE}. */
  public Settings contrast(Contrast contrast) {
    return with("contrast", Objects.requireNonNull(contrast));
  }

  /** The confidence level of intervals and bands. The default is 0.95. */
  public Settings level(double level) {
    return with("level", level);
  }

  /** The seed of the simulation behind bands and the global p-value. The default is 0. */
  public Settings seed(long seed) {
    return with("seed", seed);
  }

  /** The default is every core. The result does not depend on it. */
  public Settings threads(int threads) {
    return with("threads", threads);
  }

  /**
   * Changes a setting by the name that R and Python give it.
   *
   * @param value a number, a list or array of numbers, a constant or its name, or "auto"; null
   *     restores the default
   */
  public Settings with(String name, Object value) {
    Map<String, Object> changed = new LinkedHashMap<>(values);
    changed.put(name, new Value(name, value).orElse(null, Setting.named(name).reader()));
    changed.values().removeIf(Objects::isNull);
    return new Settings(changed);
  }

  /**
   * A setting's value or its default, which is null if it depends on the data. Doses, thresholds
   * and candidates are a {@code double[]}, which is empty for "auto".
   */
  public Object get(String name) {
    Object value = values.containsKey(name) ? values.get(name) : Setting.named(name).fallback();
    return value instanceof double[] numbers ? numbers.clone() : value;
  }

  /** Whether a setting was given, and not left to its default. */
  public boolean has(String name) {
    return values.containsKey(Setting.named(name).name());
  }

  /** The settings that were given. */
  @Override
  public String toString() {
    Map<String, Object> shown = new LinkedHashMap<>(values);
    shown.replaceAll((name, value) -> value instanceof double[] x ? Arrays.toString(x) : value);
    return "Settings" + shown;
  }
}
