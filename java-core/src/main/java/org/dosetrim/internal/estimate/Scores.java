package org.dosetrim.internal.estimate;

import org.dosetrim.internal.math.Arithmetic;

/** One subject's values at each dose, from which every estimate and variance follows. */
final class Scores {
  /** The paper's uncentred influence values of the numerator and the denominator. */
  final double[] num;

  final double[] den;

  /** Their plug-in parts: the integrals of K S mu and of K S. */
  final double[] pluginNum;

  final double[] pluginDen;

  /**
   * The derivatives, in the threshold's level, of the terms at the subject's own dose. Those of the
   * integrals are needed only as means, which the {@link ThresholdScan} gives.
   */
  final double[] numSlope;

  final double[] denSlope;

  /** The weight on the subject's own outcome, K(A - a) S / pi. */
  final double[] weight;

  /** For an effect, that weight at the reference dose. */
  final double[] referenceWeight;

  Scores(int doses) {
    num = Arithmetic.array(doses);
    den = Arithmetic.array(doses);
    pluginNum = Arithmetic.array(doses);
    pluginDen = Arithmetic.array(doses);
    numSlope = Arithmetic.array(doses);
    denSlope = Arithmetic.array(doses);
    weight = Arithmetic.array(doses);
    referenceWeight = Arithmetic.array(doses);
  }
}
