package org.dosetrim.internal.score;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.model.Indicator;

/**
 * Corollary 1: the inner estimate, at thresholds that were solved for so that mean(den) = 1 -
 * gamma. Its influence value is (num - r den) / (1 - gamma), where r = (d mean(num) / dt) / (d
 * mean(den) / dt). The inner score's 1 / mean(den) stands for 1 / (1 - gamma).
 *
 * <p>Derivatives are taken in the indicator's scaled(t), not in t. The factor between the two
 * cancels in r.
 */
public final class EstimatedThreshold extends Wrapper {
  /** At one dose, the derivatives of the mean integrals in den and in num. */
  public record IntegralSlopes(double den, double num) implements Serializable {}

  private final List<IntegralSlopes> integralSlopes;

  EstimatedThreshold(Score inner, List<IntegralSlopes> integralSlopes) {
    super(inner);
    this.integralSlopes = integralSlopes;
  }

  /** The derivative of {@link Theorem1#g}, at a fixed density. */
  public static double slopeOfG(Indicator indicator, double z, double threshold) {
    return Theorem1.g(-Normal.pdf(z), z * Normal.pdf(z) * indicator.piTimesDzDpi(z, threshold));
  }

  /** Theorem 1 is linear in S and S', whose derivatives are -phi(z) and z S'. */
  @Override
  public void score(SubjectTerms subject, MomentValues out) {
    inner.score(subject, out);
    OwnDose own = subject.ownDose();
    double[] kernel = subject.kernel();
    for (int d = 0; d < subject.doses(); d++) {
      double sPrimeSlope = own.z(d) * own.sPrime(d);
      out.of(Moment.OWN_DEN_SLOPE)[d] = kernel[d] * Theorem1.ownDen(sPrimeSlope);
      out.of(Moment.OWN_NUM_SLOPE)[d] = kernel[d] * Theorem1.ownNum(-own.phi(d), sPrimeSlope, own);
    }
  }

  @Override
  public Set<Moment> moments() {
    return Moment.union(inner.moments(), Moment.OWN_NUM_SLOPE, Moment.OWN_DEN_SLOPE);
  }

  @Override
  public Linearisation linearise(Means means) {
    IntegralSlopes integrals = integralSlopes.get(means.dose());
    double numSlope = integrals.num() + means.of(Moment.OWN_NUM_SLOPE);
    double denSlope = integrals.den() + means.of(Moment.OWN_DEN_SLOPE);
    Linearisation fixed = inner.linearise(means);
    return Linearisation.of(
        fixed.estimate(), numSlope / denSlope, fixed.gradient().get(Moment.NUM));
  }
}
