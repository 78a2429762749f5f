package org.dosetrim.internal.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.dosetrim.internal.math.Arithmetic;
import org.dosetrim.internal.math.GaussRule;
import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.math.Polynomials;

/**
 * A function of the density that moves only near a threshold, as polynomials on short pieces. It
 * gives S, g or g's slope to about 1e-13 of their size with no logarithm, exponential or error
 * function. A table for several thresholds holds a vector of them in each coefficient.
 *
 * <p>The density is mapped linearly to a coordinate whose leading bits name the piece, and whose
 * other bits give the place within it. Pieces are then even in the logarithm, as softness needs,
 * and even outright within one octave, as epsilon needs.
 */
public final class StepTable implements Serializable {
  /** The thresholds of one table lie within this many levels. */
  public static final double WIDEST_SPAN = 40;

  private static final long serialVersionUID = 1;
  private static final int TERMS = Arithmetic.POLYNOMIAL_TERMS;
  private static final double PIECES_PER_LEVEL = 6;

  /** Epsilon's levels are put in the octave that begins here. */
  private static final double OCTAVE = 64;

  private static final GaussRule NODES = new GaussRule(TERMS);
  private static final double[][] BASIS = GaussRule.lagrangeBasis(NODES.nodes);

  /** The function above the transition. */
  public final double above;

  /** By piece, then by power, then by threshold. */
  public final double[] coefficients;

  private final int columns;
  private final double origin;
  private final double scale;
  private final double shift;
  private final int lowBits;
  private final long least;
  private final long most;

  /** The function takes a distance z and a threshold. */
  private StepTable(
      Indicator indicator, double[] thresholds, DoubleBinaryOperator function, double above) {
    this.above = above;
    boolean logarithmic = indicator.form() == Indicator.Form.SOFTNESS;
    boolean trims = indicator.form() != Indicator.Form.NONE;
    double lowest = Arrays.stream(thresholds).min().orElseThrow();
    double[] offsets =
        Arrays.stream(thresholds)
            .map(threshold -> trims ? indicator.distance(threshold, lowest) : 0)
            .toArray();
    columns = thresholds.length == 1 ? 1 : Arithmetic.LANES;
    origin = logarithmic ? 0 : lowest;
    scale = trims ? 1 / (logarithmic ? lowest : indicator.width()) : 0;
    shift = logarithmic ? 0 : trims ? OCTAVE + Indicator.FLAT + 1 : 2 * OCTAVE;
    DoubleUnaryOperator coordinate = z -> logarithmic ? indicator.density(z) : shift + z;
    double piecesPerOctave =
        logarithmic
            ? Math.max(16, PIECES_PER_LEVEL / indicator.width())
            : PIECES_PER_LEVEL * OCTAVE;
    lowBits = 51 - Math.getExponent(piecesPerOctave - 0.5);
    most =
        startOfPiece(
            coordinate.applyAsDouble(
                trims ? Arrays.stream(offsets).max().orElseThrow() + Indicator.FLAT : -1),
            1);
    least = trims ? startOfPiece(coordinate.applyAsDouble(-Indicator.FLAT), -1) : most;
    int lastPiece = (int) ((most - least) >> lowBits);
    coefficients = new double[TERMS * columns * (lastPiece + 1)];
    for (int column = 0; column < thresholds.length; column++) {
      double threshold = thresholds[column];
      double offset = offsets[column];
      DoubleUnaryOperator distance =
          at -> (logarithmic ? indicator.level(at) : at - shift) - offset;
      coefficients[TERMS * columns * lastPiece + column] = above;
      for (int piece = 1; piece < lastPiece; piece++) {
        fit(piece, column, distance, z -> function.applyAsDouble(z, threshold));
      }
    }
  }

  /** The indicator S. */
  public static StepTable ofS(Indicator indicator, double... thresholds) {
    return new StepTable(indicator, thresholds, (z, threshold) -> Normal.cdf(z), 1);
  }

  /** See {@link Indicator#g}. */
  public static StepTable ofG(Indicator indicator, double... thresholds) {
    return new StepTable(indicator, thresholds, indicator::g, 1);
  }

  /** See {@link Indicator#slopeOfG}. */
  public static StepTable ofSlope(Indicator indicator, double... thresholds) {
    return new StepTable(indicator, thresholds, indicator::slopeOfG, 0);
  }

  private long startOfPiece(double coordinate, int piecesOn) {
    return ((Double.doubleToRawLongBits(coordinate) >> lowBits) + piecesOn) << lowBits;
  }

  /**
   * Interpolates the function less its first value, which keeps rounding errors as small as the
   * rest.
   */
  private void fit(
      int piece, int column, DoubleUnaryOperator distance, DoubleUnaryOperator function) {
    int start = TERMS * columns * piece + column;
    double left = Double.longBitsToDouble(least + ((long) piece << lowBits));
    double right = Double.longBitsToDouble(least + ((piece + 1L) << lowBits));
    if (distance.applyAsDouble(right) < -Indicator.FLAT
        || distance.applyAsDouble(left) > Indicator.FLAT) {
      coefficients[start] = distance.applyAsDouble(left) > 0 ? above : 0;
      return;
    }
    double first = 0;
    for (int node = 0; node < TERMS; node++) {
      double value =
          function.applyAsDouble(
              distance.applyAsDouble(left + (right - left) * (1 + NODES.nodes[node]) / 2));
      first = node == 0 ? value : first;
      for (int power = 0; power < TERMS; power++) {
        coefficients[start + power * columns] += (value - first) * BASIS[node][power];
      }
    }
    coefficients[start] += first;
  }

  public boolean hasOneThreshold() {
    return columns == 1;
  }

  /** The bits of a density's coordinate, counted from the table's start. */
  private long place(double density) {
    return Math.max(
            least, Math.min(most, Double.doubleToRawLongBits((density - origin) * scale + shift)))
        - least;
  }

  private int firstCoefficient(long place) {
    return TERMS * (int) (place >> lowBits);
  }

  /** From -1 to 1 across the piece. */
  private double offset(long place) {
    return Double.longBitsToDouble((place << (64 - lowBits) >>> 12) | Double.doubleToRawLongBits(2))
        - 3;
  }

  /** The function at each density, for a table of one threshold. */
  public void evaluate(double[] densities, int count, double[] out) {
    double[] c = coefficients;
    for (int i = 0; i < count; i++) {
      long place = place(densities[i]);
      int k = firstCoefficient(place);
      double x = offset(place);
      double square = x * x;
      double high = (c[k + 7] * x + c[k + 6]) * square + (c[k + 5] * x + c[k + 4]);
      double low = (c[k + 3] * x + c[k + 2]) * square + (c[k + 1] * x + c[k]);
      out[i] = high * (square * square) + low;
    }
  }

  /** Finds each density's polynomial, for a table of several thresholds. */
  public void locate(double[] densities, Polynomials out) {
    for (int i = 0; i < out.count; i++) {
      long place = place(densities[i]);
      out.start[i] = firstCoefficient(place) * Arithmetic.LANES;
      out.x[i] = offset(place);
    }
  }
}
