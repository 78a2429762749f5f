package org.dosetrim.internal.quadrature;

import static org.dosetrim.internal.math.Backend.MATH;

import java.io.Serializable;
import org.dosetrim.internal.math.Polynomials;
import org.dosetrim.internal.model.StepTable;
import org.dosetrim.internal.model.Subject;

/**
 * Integrates functions of one subject's density, and those times mu, against the kernels of a run
 * of doses. Either the doses share a threshold, or they fill one vector with a threshold each,
 * which only the sum over nodes allows. It belongs to one thread.
 */
public final class Integrator {
  /** What the integrators of all threads share. */
  public record Tables(Transition transition, Rule rule, int stride, double[] table)
      implements Serializable {
    public static Tables of(Smoothing smoothing, double[] doses, Transition transition) {
      Rule rule = smoothing.rule(doses);
      DoseKernel kernel = new DoseKernel(smoothing, doses);
      return new Tables(transition, rule, kernel.stride, rule.table(kernel));
    }
  }

  private final Tables tables;
  private final Sampler sampler;
  private final Polynomials polynomials = new Polynomials();

  public Integrator(Tables tables) {
    this.tables = tables;
    sampler = tables.rule().sampler();
  }

  public void moveTo(Subject subject) {
    sampler.sample(subject, tables.transition());
  }

  /** Writes the two integrals at each dose, from {@code offset} on and padded to whole vectors. */
  public void integrate(StepTable function, double[] den, double[] num, int offset) {
    if (function.hasOneThreshold()) {
      MATH.combineRows(tables.table(), tables.stride(), sampler.weigh(function), den, num, offset);
      return;
    }
    polynomials.resize(sampler.onRows);
    function.locate(sampler.density, polynomials);
    MATH.combinePolynomialRows(
        function.coefficients,
        polynomials,
        tables.table(),
        sampler.terms.row,
        sampler.mu,
        den,
        num,
        offset);
  }
}
