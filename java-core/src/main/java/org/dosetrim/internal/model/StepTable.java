package org.dosetrim.internal.model;

import static org.dosetrim.internal.vector.Backend.MATH;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.dosetrim.internal.math.GaussRule;
import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.vector.Arithmetic;
import org.dosetrim.internal.vector.Pieces;
import org.dosetrim.internal.vector.Terms;

/**
 * A function of the density that moves only near a threshold, as polynomials on short pieces. It
 * gives S or g to about 1e-13 of its size with no logarithm, exponential or error function. A table
 * for several thresholds holds a vector of them in each coefficient.
 *
 * <p>The {@link Pieces} are even in the logarithm, as softness needs, and even outright within one
 * octave, as epsilon needs.
 */
public final class StepTable implements Serializable {
  /** The thresholds of one table differ in z by at most this. */
  public static final double WIDEST_SPAN = 40;

  private static final int TERMS = Pieces.TERMS;
  private static final double PIECES_PER_WIDTH = 6;

  /** Under epsilon, z is shifted into the octave that begins here, where pieces are even. */
  private static final double OCTAVE = 64;

  private static final GaussRule NODES = new GaussRule(TERMS);
  private static final double[][] BASIS = GaussRule.lagrangeBasis(NODES.nodes);

  /** By piece, then by power, then by threshold. */
  private final double[] coefficients;

  private final int columns;
  private final Pieces pieces;

  /**
   * Tabulates a function of z and the threshold, which must be 0 far below it and 1 far above.
   *
   * <p>Pieces are cut in a coordinate: pi / t under softness, and z plus a shift under epsilon. The
   * first piece is the constant 0 and the last the constant 1. With no indicator, every density has
   * the same coordinate, in that last piece.
   */
  public StepTable(Indicator indicator, DoubleBinaryOperator function, double... thresholds) {
    boolean logarithmic = indicator.form() == Indicator.Form.SOFTNESS;
    boolean trims = indicator.form() != Indicator.Form.NONE;
    double lowest = Arrays.stream(thresholds).min().orElseThrow();
    double[] offsets =
        Arrays.stream(thresholds)
            .map(threshold -> trims ? indicator.z(threshold, lowest) : 0)
            .toArray();
    columns = thresholds.length == 1 ? 1 : Arithmetic.LANES;
    double shift = logarithmic ? 0 : trims ? OCTAVE + Indicator.SATURATION_Z + 1 : 2 * OCTAVE;
    DoubleUnaryOperator coordinate = z -> logarithmic ? indicator.density(z) : shift + z;
    double piecesPerOctave =
        logarithmic
            ? Math.max(16, PIECES_PER_WIDTH / indicator.width())
            : PIECES_PER_WIDTH * OCTAVE;
    // The mantissa's leading bits number the pieces of an octave, and these are the rest.
    int lowBits = 51 - Math.getExponent(piecesPerOctave - 0.5);
    double top = trims ? Arrays.stream(offsets).max().orElseThrow() + Indicator.SATURATION_Z : -1;
    long most = startOfPiece(coordinate.applyAsDouble(top), 1, lowBits);
    pieces =
        new Pieces(
            logarithmic ? 0 : lowest,
            trims ? 1 / (logarithmic ? lowest : indicator.width()) : 0,
            shift,
            trims
                ? startOfPiece(coordinate.applyAsDouble(-Indicator.SATURATION_Z), -1, lowBits)
                : most,
            most,
            lowBits);
    int lastPiece = pieces.last();
    coefficients = new double[TERMS * columns * (lastPiece + 1)];
    for (int column = 0; column < thresholds.length; column++) {
      double threshold = thresholds[column];
      double offset = offsets[column];
      DoubleUnaryOperator toZ = at -> (logarithmic ? indicator.scaled(at) : at - shift) - offset;
      coefficients[TERMS * columns * lastPiece + column] = 1;
      for (int piece = 1; piece < lastPiece; piece++) {
        fit(piece, column, toZ, z -> function.applyAsDouble(z, threshold));
      }
    }
  }

  /** The indicator S. */
  public static StepTable ofS(Indicator indicator, double... thresholds) {
    return new StepTable(indicator, (z, threshold) -> Normal.cdf(z), thresholds);
  }

  private static long startOfPiece(double coordinate, int piecesOn, int lowBits) {
    return ((Double.doubleToRawLongBits(coordinate) >> lowBits) + piecesOn) << lowBits;
  }

  /**
   * Interpolates the function less its first value, so that rounding errors shrink with its change.
   */
  private void fit(int piece, int column, DoubleUnaryOperator toZ, DoubleUnaryOperator function) {
    int start = TERMS * columns * piece + column;
    double left = pieces.start(piece);
    double right = pieces.start(piece + 1);
    if (toZ.applyAsDouble(right) < -Indicator.SATURATION_Z
        || toZ.applyAsDouble(left) > Indicator.SATURATION_Z) {
      coefficients[start] = toZ.applyAsDouble(left) > 0 ? 1 : 0;
      return;
    }
    double first = 0;
    for (int node = 0; node < TERMS; node++) {
      double value =
          function.applyAsDouble(
              toZ.applyAsDouble(left + (right - left) * (1 + NODES.nodes[node]) / 2));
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
