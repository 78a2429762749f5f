package org.dosetrim;

import java.util.Objects;
import java.util.function.Consumer;
import org.dosetrim.internal.estimate.Request;

/**
 * What to estimate. It is immutable: each method returns changed settings. Values are checked when
 * they are used.
 */
public final class Settings {
  private final Request request;

  private Settings(Request request) {
    this.request = request;
  }

  /** Every default. None of them depends on the unit of the dose. */
  public static Settings defaults() {
    return new Settings(new Request());
  }

  /** The doses. The default is 25 steps over the middle 90% of the doses, or every level. */
  public Settings at(double... doses) {
    return with(next -> next.at = doses.clone());
  }

  /** The dose that an effect compares with. The default is the median, or the first level. */
  public Settings reference(double dose) {
    return with(next -> next.reference = dose);
  }

  /** One threshold, or one for each dose. The default is 0.05 / sd(dose), or 0.1 / levels. */
  public Settings threshold(double... thresholds) {
    return with(next -> next.threshold = thresholds.clone());
  }

  /** The share to trim at each dose, in place of a threshold: the paper's gamma. */
  public Settings trim(double share) {
    return with(next -> next.trim = share);
  }

  /**
   * The indicator Phi(log(pi / t) / softness): a value, candidates, or none for automatic. The
   * default is 0.25.
   */
  public Settings softness(double... candidates) {
    return with(next -> next.softness = candidates.clone());
  }

  /** The paper's indicator Phi((pi - t) / epsilon): a value, candidates, or none for automatic. */
  public Settings epsilon(double... candidates) {
    return with(next -> next.epsilon = candidates.clone());
  }

  /** The paper's h: a value, candidates, or none for automatic, which is the default. */
  public Settings bandwidth(double... candidates) {
    return with(next -> next.bandwidth = candidates.clone());
  }

  /** The default is {@link Kernel#GAUSSIAN}. */
  public Settings kernel(Kernel kernel) {
    return with(next -> next.kernel = Objects.requireNonNull(kernel));
  }

  /** The default is {@link Estimator#TRIMMED}. */
  public Settings estimator(Estimator estimator) {
    return with(next -> next.estimator = Objects.requireNonNull(estimator));
  }

  /** The default is {@link Quadrature#EXACT}. */
  public Settings quadrature(Quadrature quadrature) {
    return with(next -> next.quadrature = Objects.requireNonNull(quadrature));
  }

  /** The confidence level of intervals and bands. The default is 0.95. */
  public Settings level(double level) {
    return with(next -> next.level = level);
  }

  /** The seed of the simulation behind bands and the global p-value. The default is 0. */
  public Settings seed(long seed) {
    return with(next -> next.seed = seed);
  }

  /** The default is every core. The result does not depend on it. */
  public Settings threads(int threads) {
    return with(next -> next.threads = threads);
  }

  private Settings with(Consumer<Request> change) {
    Request next = request.copy();
    change.accept(next);
    return new Settings(next);
  }

  Request request(boolean effect) {
    return with(next -> next.effect = effect).request;
  }
}
