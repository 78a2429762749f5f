package org.dosetrim.internal.score;

import java.util.function.DoubleBinaryOperator;
import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.model.Indicator;

/**
 * The paper's Theorem 1, for one subject and one dose a:
 *
 * <pre>
 * den = INT K(u - a) g(u) du          + K(A - a) S'
 * num = INT K(u - a) g(u) mu(X, u) du + K(A - a) (S' mu(X, A) + S (Y - mu(X, A)) / pi(A | X))
 * g   = S - S' pi
 * </pre>
 *
 * <p>S and its derivative S' are taken at pi(u | X) inside the integrals, and at pi(A | X) outside.
 * The two are the uncentred influence values of E[INT K S du] and of E[INT K S mu du].
 */
public final class Theorem1 {
  private Theorem1() {}

  /** Writes den, num and the weight on the subject's outcome, at every dose. */
  static void score(SubjectTerms subject, MomentValues out) {
    double[] den = out.of(Moment.DEN);
    double[] num = out.of(Moment.NUM);
    double[] outcomeWeight = out.of(Moment.OUTCOME_WEIGHT);
    double[] kernel = subject.kernel();
    OwnDose own = subject.ownDose();
    subject.integrateG(den, num);
    // What multiplies the kernel depends on the dose only through its threshold.
    for (int first = 0; first < subject.doses(); first += own.dosesPerThreshold()) {
      double s = own.s(first);
      double sPrime = own.sPrime(first);
      double ownDen = ownDen(sPrime);
      double ownNum = ownNum(s, sPrime, own);
      double ownWeight = s * own.seenPerDensity();
      for (int d = first, end = first + own.dosesPerThreshold(); d < end; d++) {
        den[d] += kernel[d] * ownDen;
        num[d] += kernel[d] * ownNum;
        outcomeWeight[d] = kernel[d] * ownWeight;
      }
    }
  }

  /** The integrand, g = S - S' pi. */
  public static double g(double s, double sPrimeTimesPi) {
    return s - sPrimeTimesPi;
  }

  /** The same as a function of the indicator's z and the threshold. */
  public static DoubleBinaryOperator g(Indicator indicator) {
    return (z, threshold) -> g(Normal.cdf(z), Normal.pdf(z) * indicator.piTimesDzDpi(z, threshold));
  }

  /** What multiplies K(A - a) in den: S'. */
  public static double ownDen(double sPrime) {
    return sPrime;
  }

  /** What multiplies K(A - a) in num: S' mu + S (Y - mu) / pi. */
  public static double ownNum(double s, double sPrime, OwnDose own) {
    return sPrime * own.mu() + s * own.inverseDensity() * (own.outcome() - own.mu());
  }
}
