package org.dosetrim.internal.quadrature;

import org.dosetrim.internal.math.Terms;
import org.dosetrim.internal.model.Subject;

/** Chooses the points at which one subject's integrand is needed, then weighs its values there. */
public abstract class Sampler {
  /** The density at each point. */
  public double[] density;

  public int count;

  /** Chooses the subject's points. There are none where the indicator counts as 0. */
  public abstract void sample(Subject subject, Transition transition);

  /**
   * The weights that integrate a function f of the density, and f times mu.
   *
   * @param values f at each point
   * @param above f where the density is above the transition
   * @return terms that are valid until the next call
   */
  public abstract Terms weigh(double[] values, double above);

  /** The dose of a point. */
  public abstract double position(int point);

  /** The length of doses that a point stands for. */
  public abstract double length(int point);
}
