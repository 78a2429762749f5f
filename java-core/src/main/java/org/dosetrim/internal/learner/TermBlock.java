package org.dosetrim.internal.learner;

import java.util.Arrays;
import org.dosetrim.internal.math.Matrices;

/**
 * A basis at a few rows. These loops are plain scalar code with sums in a fixed order, so every JVM
 * and any number of threads give the same fit.
 */
final class TermBlock {
  final int rows;
  private final Basis basis;

  /** By column, and null for one that has no such term. */
  private final double[][] lines;

  private final double[][] factors;

  /** For each curve and row: the knot below it, and how far it lies towards the next. */
  private final int[][] knots;

  private final double[][] fractions;

  /** The lines are by column. */
  TermBlock(Basis basis, double[][] lines, int rows) {
    this.basis = basis;
    this.lines = lines;
    this.rows = rows;
    factors = new double[lines.length][];
    for (int line = 0; line < basis.selected; line++) {
      factors[basis.lines[line]] = clipped(lines[basis.lines[line]]);
    }
    knots = new int[basis.curves.length][rows];
    fractions = new double[basis.curves.length][rows];
    for (int curve = 0; curve < knots.length; curve++) {
      int column = basis.curves[curve];
      locate(basis.scales[column], lines[column], knots[curve], fractions[curve]);
    }
  }

  /** Of the design's rows from {@code which[from]} on. */
  static TermBlock of(Basis basis, float[][] z, int[] which, int from, int rows) {
    double[][] lines = new double[basis.scales.length][];
    for (int column : basis.lines) {
      lines[column] = gather(z[column], which, from, rows);
    }
    return new TermBlock(basis, lines, rows);
  }

  static double[] gather(float[] values, int[] which, int from, int rows) {
    double[] gathered = new double[rows];
    for (int i = 0; i < rows; i++) {
      gathered[i] = values[which[from + i]];
    }
    return gathered;
  }

  static double[] clipped(double[] line) {
    double[] factor = new double[line.length];
    for (int i = 0; i < line.length; i++) {
      factor[i] = Basis.factor(line[i]);
    }
    return factor;
  }

  private static void locate(Scale scale, double[] line, int[] knot, double[] fraction) {
    double perUnit = Basis.INTERVALS / (scale.high() - scale.low());
    for (int i = 0; i < line.length; i++) {
      double place = Loss.clip((line[i] - scale.low()) * perUnit, 0, Basis.INTERVALS);
      knot[i] = (int) place;
      fraction[i] = place - knot[i];
    }
  }

  double[] factor(int column) {
    return factors[column];
  }

  /** The surface's value at each row. */
  double[] evaluate(Surface surface) {
    double[] coefficients = surface.coefficients();
    double[] sums = new double[rows];
    Arrays.fill(sums, coefficients[0]);
    for (int line = 0; line < basis.lines.length; line++) {
      addScaled(sums, coefficients[basis.termOfLine(line)], lines[basis.lines[line]]);
    }
    for (int curve = 0; surface.atKnots() != null && curve < knots.length; curve++) {
      addCurve(sums, surface.atKnots()[curve], knots[curve], fractions[curve]);
    }
    for (int pair = 0; pair < basis.pairs.length; pair++) {
      int[] columns = basis.pairs[pair];
      addProduct(
          sums, coefficients[basis.firstPair + pair], factors[columns[0]], factors[columns[1]]);
    }
    return sums;
  }

  static void addScaled(double[] sums, double multiple, double[] values) {
    if (multiple != 0) {
      for (int i = 0; i < sums.length; i++) {
        sums[i] += multiple * values[i];
      }
    }
  }

  private static void addProduct(double[] sums, double multiple, double[] left, double[] right) {
    if (multiple != 0) {
      for (int i = 0; i < sums.length; i++) {
        sums[i] += multiple * left[i] * right[i];
      }
    }
  }

  private static void addCurve(double[] sums, double[] atKnots, int[] knot, double[] fraction) {
    for (int i = 0; i < sums.length; i++) {
      double below = atKnots[knot[i]];
      sums[i] += below + fraction[i] * (atKnots[knot[i] + 1] - below);
    }
  }

  /** Adds the sum over rows of each used term times the row's slope. */
  void addGradient(double[] slopes, boolean[] used, Surface gradient) {
    double[] sums = gradient.coefficients();
    for (double slope : slopes) {
      sums[0] += slope;
    }
    for (int line = 0; line < basis.lines.length; line++) {
      int term = basis.termOfLine(line);
      sums[term] += used[term] ? Matrices.dot(slopes, lines[basis.lines[line]]) : 0;
    }
    for (int curve = 0; gradient.atKnots() != null && curve < knots.length; curve++) {
      spread(slopes, knots[curve], fractions[curve], gradient.atKnots()[curve]);
    }
    // Neighbouring pairs share their first column.
    double[] partial = null;
    for (int pair = 0; pair < basis.pairs.length && used[basis.firstPair]; pair++) {
      int[] columns = basis.pairs[pair];
      if (pair == 0 || columns[0] != basis.pairs[pair - 1][0]) {
        partial = Matrices.product(slopes, factors[columns[0]]);
      }
      sums[basis.firstPair + pair] += Matrices.dot(partial, factors[columns[1]]);
    }
  }

  private static void spread(double[] slopes, int[] knot, double[] fraction, double[] atKnots) {
    for (int i = 0; i < slopes.length; i++) {
      double upper = slopes[i] * fraction[i];
      atKnots[knot[i]] += slopes[i] - upper;
      atKnots[knot[i] + 1] += upper;
    }
  }

  /** The terms of the Gram matrix, by term and then by row, each times the row's multiple. */
  double[][] terms(double[] multiples) {
    double[][] terms = new double[basis.inGram][];
    terms[0] = multiples;
    for (int line = 0; line < basis.lines.length && basis.termOfLine(line) < terms.length; line++) {
      terms[basis.termOfLine(line)] = Matrices.product(multiples, lines[basis.lines[line]]);
    }
    for (int term = basis.firstWave; term < basis.firstPair; term++) {
      int curve = (term - basis.firstWave) / Basis.WAVES;
      double[] wave = new double[rows];
      addCurve(
          wave,
          Basis.COSINES[(term - basis.firstWave) % Basis.WAVES],
          knots[curve],
          fractions[curve]);
      terms[term] = Matrices.product(multiples, wave);
    }
    for (int pair = 0; pair < basis.pairs.length; pair++) {
      int[] columns = basis.pairs[pair];
      terms[basis.firstPair + pair] =
          Matrices.product(multiples, Matrices.product(factors[columns[0]], factors[columns[1]]));
    }
    return terms;
  }
}
