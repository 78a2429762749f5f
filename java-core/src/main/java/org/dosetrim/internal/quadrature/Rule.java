package org.dosetrim.internal.quadrature;

import java.io.Serializable;

/**
 * A way to integrate a subject's function of the dose against kernels. The subject's side is a list
 * of weights on the rule's rows, and the kernels' side is a table with those rows, so that neither
 * depends on the other.
 */
public interface Rule extends Serializable {
  /** Takes a mass for a denominator and one for a numerator at a dose. */
  interface Masses {
    void add(double dose, double den, double num);
  }

  int rows();

  /** The kernels' side: a row of {@link DoseWeights#stride} numbers for each of the rule's rows. */
  double[] table(DoseWeights kernel);

  /** The subjects' side, for one thread. */
  Sampler sampler(Transition transition);

  /** Roughly how many numbers a sampler holds. */
  default long samplerSize() {
    return 2000 + 8L * rows();
  }

  /**
   * Restates the weights on one row as masses at doses, which any kernel can then be summed over.
   */
  void scatter(int row, double den, double num, Masses masses);
}
