package org.dosetrim.internal.quadrature;

import static org.dosetrim.internal.vector.Backend.MATH;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.dosetrim.internal.model.StepTable;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.vector.Arithmetic;

/**
 * Integrates functions of one subject's density, and those times mu, against the kernels of a run
 * of doses. Either the doses share a threshold, or they fill one vector with a threshold each. It
 * belongs to one thread.
 */
public final class Integrator {
  /** What the integrators of all threads share. */
  public record Tables(Transition transition, Rule rule, int stride, double[] table)
      implements Serializable {
    public static Tables of(
        Smoothing smoothing, double[] doses, List<WeightShape> shapes, Transition transition) {
      DoseWeights kernel = smoothing.weights(doses, shapes);
      Rule rule = smoothing.rule(doses, kernel.degree());
      return new Tables(transition, rule, kernel.stride, rule.table(kernel));
    }
  }

  private final Tables tables;
  private final Sampler sampler;

  public Integrator(Tables tables) {
    this.tables = tables;
    sampler = tables.rule().sampler(tables.transition());
  }

  public void moveTo(Subject subject) {
    sampler.sample(subject);
  }

  /** Writes the two integrals at each dose, from {@code offset} on and padded to whole vectors. */
  public void integrate(StepTable function, double[] den, double[] num, int offset) {
    if (function.hasOneThreshold()) {
      MATH.combineRows(tables.table(), tables.stride(), sampler.weigh(function), den, num, offset);
      return;
    }
    Arrays.fill(den, offset, offset + Arithmetic.LANES, 0);
    Arrays.fill(num, offset, offset + Arithmetic.LANES, 0);
    sampler.forEachBatch(
        (terms, densities) -> function.addRows(densities, terms, tables.table(), den, num, offset));
  }
}
