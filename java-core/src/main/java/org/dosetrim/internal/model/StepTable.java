package org.dosetrim.internal.model;

import static org.dosetrim.internal.math.Backend.MATH;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.dosetrim.internal.math.Arithmetic;
import org.dosetrim.internal.math.GaussRule;
import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.math.Pieces;
import org.dosetrim.internal.math.Terms;

/**
 * A function of the density that moves only near a threshold, as polynomials on short pieces. It
 * gives S or g to about 1e-13 of its size with no logarithm, exponential or error function. A table
 * for several thresholds holds a vector of them in each coefficient.
 *
 * <p>The {@link Pieces} are even in the logarithm, as softness needs, and even outright within one
 * octave, as epsilon needs.
 */
public final class StepTable implements Serializable {
  /** The thresholds of one table lie within this many levels. */
  public static final double WIDEST_SPAN = 40;

  private static final long serialVersionUID = 1;
  private static final int TERMS = Pieces.TERMS;
  private static final double PIECES_PER_LEVEL = 6;

  /** Epsilon's levels are put in the octave that begins here. */
  private static final double OCTAVE = 64;

  private static final GaussRule NODES = new GaussRule(TERMS);
  private static final double[][] BASIS = GaussRule.lagrangeBasis(NODES.nodes);

  /** By piece, then by power, then by threshold. */
  private final double[] coefficients;

  private final int columns;
  private final Pieces pieces;

  /** The function takes a distance z and a threshold. */
  private StepTable(Indicator indicator, double[] thresholds, DoubleBinaryOperator function) {
    boolean logarithmic = indicator.form() == Indicator.Form.SOFTNESS;
    boolean trims = indicator.form() != Indicator.Form.NONE;
    double lowest = Arrays.stream(thresholds).min().orElseThrow();
    double[] offsets =
        Arrays.stream(thresholds)
            .map(threshold -> trims ? indicator.distance(threshold, lowest) : 0)
            .toArray();
    columns = thresholds.length == 1 ? 1 : Arithmetic.LANES;
    double shift = logarithmic ? 0 : trims ? OCTAVE + Indicator.FLAT + 1 : 2 * OCTAVE;
    DoubleUnaryOperator coordinate = z -> logarithmic ? indicator.density(z) : shift + z;
    double piecesPerOctave =
        logarithmic
            ? Math.max(16, PIECES_PER_LEVEL / indicator.width())
            : PIECES_PER_LEVEL * OCTAVE;
    int lowBits = 51 - Math.getExponent(piecesPerOctave - 0.5);
    double top = trims ? Arrays.stream(offsets).max().orElseThrow() + Indicator.FLAT : -1;
    long most = startOfPiece(coordinate.applyAsDouble(top), 1, lowBits);
    pieces =
        new Pieces(
            logarithmic ? 0 : lowest,
            trims ? 1 / (logarithmic ? lowest : indicator.width()) : 0,
            shift,
            trims ? startOfPiece(coordinate.applyAsDouble(-Indicator.FLAT), -1, lowBits) : most,
            most,
            lowBits);
    int lastPiece = pieces.last();
    coefficients = new double[TERMS * columns * (lastPiece + 1)];
    for (int column = 0; column < thresholds.length; column++) {
      double threshold = thresholds[column];
      double offset = offsets[column];
      DoubleUnaryOperator distance =
          at -> (logarithmic ? indicator.level(at) : at - shift) - offset;
      coefficients[TERMS * columns * lastPiece + column] = 1;
      for (int piece = 1; piece < lastPiece; piece++) {
        fit(piece, column, distance, z -> function.applyAsDouble(z, threshold));
      }
    }
  }

  /** The indicator S. */
  public static StepTable ofS(Indicator indicator, double... thresholds) {
    return new StepTable(indicator, thresholds, (z, threshold) -> Normal.cdf(z));
  }

  /** See {@link Indicator#g}. */
  public static StepTable ofG(Indicator indicator, double... thresholds) {
    return new StepTable(indicator, thresholds, indicator::g);
  }

  private static long startOfPiece(double coordinate, int piecesOn, int lowBits) {
    return ((Double.doubleToRawLongBits(coordinate) >> lowBits) + piecesOn) << lowBits;
  }

  /**
   * Interpolates the function less its first value, which keeps rounding errors as small as the
   * rest.
   */
  private void fit(
      int piece, int column, DoubleUnaryOperator distance, DoubleUnaryOperator function) {
    int start = TERMS * columns * piece + column;
    double left = pieces.start(piece);
    double right = pieces.start(piece + 1);
    if (distance.applyAsDouble(right) < -Indicator.FLAT
        || distance.applyAsDouble(left) > Indicator.FLAT) {
      coefficients[start] = distance.applyAsDouble(left) > 0 ? 1 : 0;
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

  /** The function at each density, for a table of one threshold. */
  public void evaluate(double[] densities, int count, double[] out) {
    MATH.locate(pieces, densities, count, out);
    MATH.evaluate(pieces, coefficients, out, count);
  }

  /**
   * For a table of several thresholds, multiplies each term by the function at its density, and
   * adds the terms' rows of a kernel table to the sums. The densities are overwritten.
   */
  public void addRows(
      double[] densities, Terms terms, double[] table, double[] den, double[] num, int offset) {
    MATH.locate(pieces, densities, terms.count, densities);
    MATH.addPolynomialRows(pieces, coefficients, densities, table, terms, den, num, offset);
  }
}
