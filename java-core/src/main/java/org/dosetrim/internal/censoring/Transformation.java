package org.dosetrim.internal.censoring;

/**
 * The outcome that stands for a censored one, with G the probability of being uncensored and T the
 * end of follow-up:
 *
 * <pre>
 * Y* = (Z if it is known, else Q(T)) / G(T) - INT Q(t) d(1 / G(t)), from 0 to T
 * </pre>
 *
 * <p>Given the dose and the covariates it has the mean of Z, if either Q or G is right.
 */
public final class Transformation {
  /** A smaller G would give one subject too much weight. */
  public static final double LEAST_FOLLOWED = 0.05;

  private static final double MOST_HAZARD = -Math.log(LEAST_FOLLOWED);

  /**
   * One subject's Y*.
   *
   * @param weight 1 / G(T) where Z is known, and otherwise 0
   */
  public record Transformed(double outcome, double weight) {}

  private final Prognosis prognosis;
  private final Periods ofCensoring;

  public Transformation(Prognosis prognosis, Periods ofCensoring) {
    this.prognosis = prognosis;
    this.ofCensoring = ofCensoring;
  }

  /** From the subject's cumulative hazard of each ending, in each of its periods. */
  public Transformed of(int subject, double[] event, double[] competing, double[] censoring) {
    Timeline.Exit exit = ofCensoring.timeline.exit(subject);
    Prognosis.Course q = prognosis.of(event, competing);
    double passed = 0;
    double inverse = 1;
    double integral = 0;
    for (int s = 0; s <= exit.stretch() && s < ofCensoring.shares.length; s++) {
      double rate = censoring[ofCensoring.periodOf[s]] * ofCensoring.shares[s];
      if (rate > 0 && passed < MOST_HAZARD) {
        double u =
            Math.min(s < exit.stretch() ? 1 : exit.fraction(), (MOST_HAZARD - passed) / rate);
        passed += rate * u;
        double next = Math.exp(passed);
        // By parts.
        integral += (q.at(s, u) - q.discountedChange(s, u, rate)) * next - q.at(s, 0) * inverse;
        inverse = next;
      }
    }
    double known = ofCensoring.timeline.followUp.outcome(subject);
    return Double.isNaN(known)
        ? new Transformed(q.at(exit.stretch(), exit.fraction()) * inverse - integral, 0)
        : new Transformed(known * inverse - integral, inverse);
  }
}
