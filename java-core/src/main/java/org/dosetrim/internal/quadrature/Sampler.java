package org.dosetrim.internal.quadrature;

import static org.dosetrim.internal.math.Backend.MATH;

import org.dosetrim.internal.math.Arithmetic;
import org.dosetrim.internal.math.Terms;
import org.dosetrim.internal.model.StepTable;
import org.dosetrim.internal.model.Subject;

/**
 * Chooses the points at which one subject's integrand is needed, then weighs its values there. The
 * first points each lie on a row of the rule. Any others are loose, and lie in between.
 */
public abstract class Sampler {
  /** Takes a loose point, with the length of doses that it stands for. */
  public interface LoosePoints {
    void accept(double dose, double length, double density);
  }

  /** The density at each point. */
  public double[] density;

  public int count;

  /** How many points lie on rows. */
  public int onRows;

  final Terms terms;

  /** mu at each point that lies on a row. */
  final double[] mu;

  private double[] values;

  Sampler(int rows) {
    terms = new Terms(rows);
    mu = Arithmetic.array(rows);
    density = Arithmetic.array(rows);
    values = Arithmetic.array(rows);
  }

  /** Chooses the subject's points. There are none where the indicator counts as 0. */
  public abstract void sample(Subject subject, Transition transition);

  /**
   * The weights that integrate a function f of the density, and f times mu.
   *
   * @return terms that are valid until the next call
   */
  public final Terms weigh(StepTable function) {
    if (values.length < density.length) {
      values = new double[density.length];
    }
    function.evaluate(density, count, values);
    System.arraycopy(values, 0, terms.den, 0, onRows);
    MATH.multiply(values, mu, onRows, terms.num);
    terms.count = onRows;
    addOtherTerms(values, function.above);
    return terms;
  }

  /** Adds the terms for loose points, and for stretches that have no points. */
  void addOtherTerms(double[] pointValues, double above) {}

  /** The row of a point that lies on one. */
  public final int row(int point) {
    return terms.row[point];
  }

  public void forEachLoosePoint(LoosePoints points) {}
}
