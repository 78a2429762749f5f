package org.dosetrim.internal.vector;

import java.io.Serializable;

/**
 * Cuts a line into pieces, each with a polynomial, so that finding a value's piece takes no search.
 * The value is mapped linearly to a coordinate whose leading bits name the piece, and whose other
 * bits say where in it the value lies.
 *
 * <p>A place runs from -1 to 1 across its piece, and carries the piece's number in its last few
 * bits. That moves it by about 1e-13, and spares the hot loop a second array.
 *
 * @param least the bits of the coordinate at which the first piece starts
 * @param most the same for the last piece, which takes every larger value too
 */
public record Pieces(double origin, double scale, double shift, long least, long most, int lowBits)
    implements Serializable {
  /** The coefficients in each polynomial. */
  public static final int TERMS = 8;

  static final long BITS_OF_TWO = Double.doubleToRawLongBits(2);

  public int last() {
    return (int) ((most - least) >> lowBits);
  }

  /** The coordinate at which a piece starts. */
  public double start(int piece) {
    return Double.longBitsToDouble(least + ((long) piece << lowBits));
  }

  /** The bits of a place that hold its piece's number. */
  long numberMask() {
    return 2L * Integer.highestOneBit(last() | 1) - 1;
  }

  double place(double value, long numberMask) {
    long coordinate = Double.doubleToRawLongBits((value - origin) * scale + shift);
    long bits = Math.max(least, Math.min(most, coordinate)) - least;
    double within = Double.longBitsToDouble((bits << (64 - lowBits) >>> 12) | BITS_OF_TWO) - 3;
    return Double.longBitsToDouble(
        (Double.doubleToRawLongBits(within) & ~numberMask) | (bits >> lowBits));
  }

  static int firstCoefficient(double place, long numberMask) {
    return TERMS * (int) (Double.doubleToRawLongBits(place) & numberMask);
  }
}
