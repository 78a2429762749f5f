package org.dosetrim.internal.quadrature;

import static org.dosetrim.internal.vector.Backend.MATH;

import java.util.Arrays;
import org.dosetrim.internal.model.StepTable;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.vector.Arithmetic;
import org.dosetrim.internal.vector.Terms;

/**
 * Chooses the points at which one subject's integrand is needed, then weighs its values there. Most
 * points lie on a row of the rule. Any others are loose, and lie in between.
 */
public abstract class Sampler {
  /** Takes points on rows: their weights for integrating 1 and mu, and their densities. */
  public interface Batches {
    /** The arguments are valid during the call, and the densities may be overwritten. */
    void accept(Terms terms, double[] densities);
  }

  /** The density at each point that lies on a row. */
  final double[] density;

  int onRows;

  final Terms terms;

  /** mu at each point that lies on a row. */
  final double[] mu;

  final Transition transition;
  private final double[] densityCopy;

  Sampler(int rows, Transition transition) {
    this.transition = transition;
    densityCopy = Arithmetic.array(rows);
    terms = new Terms(rows);
    mu = Arithmetic.array(rows);
    density = Arithmetic.array(rows);
  }

  /** Chooses the subject's points. There are none where the indicator counts as 0. */
  public abstract void sample(Subject subject);

  /**
   * The weights that integrate a function f of the density, and f times mu.
   *
   * @return terms that are valid until the next call
   */
  public final Terms weigh(StepTable function) {
    function.evaluate(density, onRows, terms.den);
    MATH.multiply(terms.den, mu, onRows, terms.num);
    terms.count = onRows;
    addOtherTerms(function);
    return terms;
  }

  /** The first index in a range whose value passes a bound, or the range's end. */
  static int firstAbove(double bound, double[] values, int from, int to) {
    int first = from;
    while (first < to && values[first] <= bound) {
      first++;
    }
    return first;
  }

  /** The index after the last such value, or the range's start. */
  static int endAbove(double bound, double[] values, int from, int to) {
    int end = to;
    while (from < end && values[end - 1] <= bound) {
      end--;
    }
    return end;
  }

  /** Adds the terms for loose points, and for stretches that have no points. */
  void addOtherTerms(StepTable function) {}

  /**
   * The whole integral as points on rows, for a caller that evaluates many functions of the
   * density. With only one, {@link #weigh} is quicker.
   */
  public void forEachBatch(Batches batches) {
    Arrays.fill(terms.den, 0, onRows, 1);
    System.arraycopy(mu, 0, terms.num, 0, onRows);
    System.arraycopy(density, 0, densityCopy, 0, onRows);
    terms.count = onRows;
    batches.accept(terms, densityCopy);
  }
}
