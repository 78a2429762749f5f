package org.dosetrim.internal.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.dosetrim.internal.vector.Arithmetic.NORMAL_LIMIT;
import static org.dosetrim.internal.vector.VectorArithmetic.SPECIES;
import static org.dosetrim.internal.vector.VectorArithmetic.WIDTH;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import org.dosetrim.internal.math.Normal;

/**
 * The special functions of {@link VectorArithmetic}, as polynomials. The Vector API's own change by
 * an ulp once compiled, so results would depend on timing, and they are slow on ARM.
 */
final class VectorFunctions {
  /** Adding this rounds a double to an integer and leaves that integer in the low bits. */
  private static final double ROUNDER = 0x1.8p52;

  private static final double LOG_TWO = Math.log(2);
  private static final double LOG_TWO_REMAINDER = 2.3190468138462996e-17;
  private static final long ROOT_HALF_BITS = Double.doubleToLongBits(Math.sqrt(0.5));

  private VectorFunctions() {}

  /** exp(x) = 2^n exp(r) with |r| at most log(2)/2, and exp(r) by its Taylor series. */
  static void exp(double[] x, int count) {
    for (int i = 0; i < count; i += WIDTH) {
      DoubleVector value = fromArray(SPECIES, x, i);
      DoubleVector shifted = value.mul(1 / LOG_TWO).add(ROUNDER);
      DoubleVector n = shifted.sub(ROUNDER);
      DoubleVector r = n.fma(broadcast(SPECIES, -LOG_TWO), value).sub(n.mul(LOG_TWO_REMAINDER));
      DoubleVector square = r.mul(r);
      DoubleVector even =
          broadcast(SPECIES, 1 / 479001600.0)
              .fma(square, broadcast(SPECIES, 1 / 3628800.0))
              .fma(square, broadcast(SPECIES, 1 / 40320.0))
              .fma(square, broadcast(SPECIES, 1 / 720.0))
              .fma(square, broadcast(SPECIES, 1 / 24.0))
              .fma(square, broadcast(SPECIES, 0.5))
              .fma(square, broadcast(SPECIES, 1));
      DoubleVector odd =
          broadcast(SPECIES, 1 / 39916800.0)
              .fma(square, broadcast(SPECIES, 1 / 362880.0))
              .fma(square, broadcast(SPECIES, 1 / 5040.0))
              .fma(square, broadcast(SPECIES, 1 / 120.0))
              .fma(square, broadcast(SPECIES, 1 / 6.0))
              .fma(square, broadcast(SPECIES, 1));
      DoubleVector power =
          shifted
              .reinterpretAsLongs()
              .add(1023)
              .lanewise(VectorOperators.LSHL, 52)
              .reinterpretAsDoubles();
      odd.fma(r, even)
          .mul(power)
          .blend(broadcast(SPECIES, 0), value.lt(broadcast(SPECIES, Normal.MIN_EXPONENT)))
          .intoArray(x, i);
    }
  }

  /** log(2^n m) = n log(2) + 2 atanh((m - 1) / (m + 1)), with m between sqrt(1/2) and sqrt(2). */
  static void log(double[] x, int count, double[] out) {
    for (int i = 0; i < count; i += WIDTH) {
      LongVector bits =
          fromArray(SPECIES, x, i)
              .reinterpretAsLongs()
              .max(1L << 52)
              .add((1023L << 52) - ROOT_HALF_BITS);
      DoubleVector n =
          bits.lanewise(VectorOperators.LSHR, 52)
              .or(Double.doubleToRawLongBits(ROUNDER))
              .reinterpretAsDoubles()
              .sub(ROUNDER + 1023);
      DoubleVector m = bits.and((1L << 52) - 1).add(ROOT_HALF_BITS).reinterpretAsDoubles();
      DoubleVector ratio = m.sub(1).div(m.add(1));
      DoubleVector square = ratio.mul(ratio);
      DoubleVector series =
          broadcast(SPECIES, 2 / 17.0)
              .fma(square, broadcast(SPECIES, 2 / 15.0))
              .fma(square, broadcast(SPECIES, 2 / 13.0))
              .fma(square, broadcast(SPECIES, 2 / 11.0))
              .fma(square, broadcast(SPECIES, 2 / 9.0))
              .fma(square, broadcast(SPECIES, 2 / 7.0))
              .fma(square, broadcast(SPECIES, 2 / 5.0))
              .fma(square, broadcast(SPECIES, 2 / 3.0))
              .fma(square, broadcast(SPECIES, 2));
      series.fma(ratio, n.mul(LOG_TWO)).intoArray(out, i);
    }
  }

  static void normal(double[] z, int count, double[] cdf, double[] pdf) {
    limitAndSquare(z, count, pdf);
    exp(pdf, count);
    millsRatio(z, count, cdf);
    reflect(z, count, cdf, pdf);
  }

  private static void limitAndSquare(double[] z, int count, double[] exponent) {
    DoubleVector high = broadcast(SPECIES, NORMAL_LIMIT);
    DoubleVector low = broadcast(SPECIES, -NORMAL_LIMIT);
    for (int i = 0; i < count; i += WIDTH) {
      DoubleVector value = fromArray(SPECIES, z, i);
      value = value.blend(high, high.lt(value)).blend(low, value.lt(low));
      value.intoArray(z, i);
      value.mul(value).mul(-0.5).intoArray(exponent, i);
    }
  }

  /**
   * Phi(-|z|) / phi(z), as a ratio of polynomials of degrees 8 and 9. The coefficients are this
   * project's own least-squares fit, with a relative error under 4e-15. ArithmeticTest checks the
   * resulting Phi against Commons Numbers' Erfc.
   */
  private static void millsRatio(double[] z, int count, double[] out) {
    for (int i = 0; i < count; i += WIDTH) {
      DoubleVector x = fromArray(SPECIES, z, i).abs();
      DoubleVector top =
          broadcast(SPECIES, 2.0003339595814222e-05)
              .fma(x, broadcast(SPECIES, 0.0004592390425535484))
              .fma(x, broadcast(SPECIES, 0.00513962813193828))
              .fma(x, broadcast(SPECIES, 0.03601326176969866))
              .fma(x, broadcast(SPECIES, 0.1714648200049859))
              .fma(x, broadcast(SPECIES, 0.5667763897346967))
              .fma(x, broadcast(SPECIES, 1.2741294440066522))
              .fma(x, broadcast(SPECIES, 1.799185052528873))
              .fma(x, broadcast(SPECIES, 1.253314137315503));
      DoubleVector bottom =
          broadcast(SPECIES, 2.0003339594924187e-05)
              .fma(x, broadcast(SPECIES, 0.00045923904271401533))
              .fma(x, broadcast(SPECIES, 0.005159631458682404))
              .fma(x, broadcast(SPECIES, 0.036472501422258004))
              .fma(x, broadcast(SPECIES, 0.1765644221083903))
              .fma(x, broadcast(SPECIES, 0.601871612438351))
              .fma(x, broadcast(SPECIES, 1.4355075923555802))
              .fma(x, broadcast(SPECIES, 2.298624762783056))
              .fma(x, broadcast(SPECIES, 2.2334265362433134))
              .fma(x, broadcast(SPECIES, 1));
      top.div(bottom).intoArray(out, i);
    }
  }

  private static void reflect(double[] z, int count, double[] cdf, double[] pdf) {
    for (int i = 0; i < count; i += WIDTH) {
      DoubleVector value = fromArray(SPECIES, z, i);
      DoubleVector density = fromArray(SPECIES, pdf, i).mul(Normal.PEAK);
      DoubleVector tail = fromArray(SPECIES, cdf, i).mul(density);
      DoubleVector below =
          broadcast(SPECIES, 1).sub(tail).blend(tail, value.lt(broadcast(SPECIES, 0)));
      density.intoArray(pdf, i);
      below.intoArray(cdf, i);
    }
  }
}
