package org.dosetrim.internal.quadrature;

import static org.dosetrim.internal.vector.Backend.MATH;

import org.apache.commons.numbers.gamma.IncompleteGamma;
import org.dosetrim.Kernel;

/** A kernel of height 1, as a function of z = (u - a) / h. */
public enum KernelFunction {
  GAUSSIAN(9, false, 0.45, 0.5, 1) {
    @Override
    void values(double u, double[] doses, double perBandwidth, int count, double[] out) {
      MATH.gaussianKernel(u, doses, perBandwidth, count, out);
    }

    /** Substituting x = z^2 / 2 gives an incomplete gamma function. */
    @Override
    double halfMoment(int power, double end) {
      return Math.pow(2, (power - 1) / 2.0)
          * IncompleteGamma.Lower.value((power + 1) / 2.0, end * end / 2);
    }
  },

  EPANECHNIKOV(1, true, 0.95, 1.0 / 32, 0.2) {
    @Override
    void values(double u, double[] doses, double perBandwidth, int count, double[] out) {
      for (int d = 0; d < count; d++) {
        double z = (u - doses[d]) * perBandwidth;
        out[d] = Math.max(0, 1 - z * z);
      }
    }

    @Override
    double halfMoment(int power, double end) {
      return Math.pow(end, power + 1) * (1.0 / (power + 1) - end * end / (power + 3));
    }
  };

  /** Past this z the kernel is zero, or below 3e-18. */
  final double reach;

  /** Whether it has a corner at the end of its reach. */
  final boolean corners;

  /** The least bandwidth that a sum over nodes resolves, as a share of the gap between them. */
  final double minBandwidthPerGap;

  /** The widest bin of doses, in bandwidths, within which it is nearly a polynomial. */
  public final double smoothWidth;

  /** The variance of z under it. */
  public final double variance;

  KernelFunction(
      double reach,
      boolean corners,
      double minBandwidthPerGap,
      double smoothWidth,
      double variance) {
    this.variance = variance;
    this.reach = reach;
    this.corners = corners;
    this.minBandwidthPerGap = minBandwidthPerGap;
    this.smoothWidth = smoothWidth;
  }

  static KernelFunction of(Kernel kernel) {
    return switch (kernel) {
      case GAUSSIAN -> GAUSSIAN;
      case EPANECHNIKOV -> EPANECHNIKOV;
    };
  }

  /** The kernel at u, for each dose a. */
  abstract void values(double u, double[] doses, double perBandwidth, int count, double[] out);

  /** INT z^power K(z) dz from 0 to an end that is positive and within reach. */
  abstract double halfMoment(int power, double end);

  /** INT z^power K(z) dz from 0 to any end. */
  double moment(int power, double end) {
    return Math.pow(Math.signum(end), power + 1)
        * halfMoment(power, Math.min(Math.abs(end), reach));
  }
}
