package org.dosetrim.internal.learner;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.internal.math.Matrices;

/**
 * The terms that the smooth members share: a constant, then for the selected columns their lines,
 * cosines and products, and last the lines of the other columns.
 *
 * <p>Each cosine is linear between a few knots. A column's whole curve is then one look-up in a
 * table, and the terms need never be stored.
 */
final class Basis implements Serializable {
  static final int MAX_PAIRED = 12;
  static final int WAVES = 10;
  static final int INTERVALS = 64;

  /** The factors of a product are clipped to this many standard deviations. */
  private static final double MAX_FACTOR = 4;

  /** Each wave at each knot. One more knot serves a value at the very end. */
  static final double[][] COSINES =
      Matrices.matrix(
          WAVES,
          INTERVALS + 2,
          (wave, knot) -> StrictMath.cos((wave + 1) * Math.PI * knot / INTERVALS));

  private static final int MAX_DOSE_PRODUCTS = 120;

  /** A Gram matrix of more unselected lines costs more than a search without it. */
  private static final int MAX_UNSELECTED_IN_GRAM = 200;

  final Scale[] scales;

  /** The columns that have a line, with the selected ones first. */
  final int[] lines;

  final int selected;
  final int[] curves;

  /** The two columns of each product. The second is never the lower. */
  final int[][] pairs;

  final int firstWave;
  final int firstPair;
  final int firstUnselected;
  final int size;

  /** How many of the first terms the Gram matrix covers. */
  final int inGram;

  /** The covariates are the selected ones, with the strongest first. */
  Basis(Sample sample, int[] covariates, boolean everyLine) {
    scales = sample.inputs().design().scales();
    int[] doses = sample.doseColumns();
    int[] chosen =
        IntStream.concat(first(covariates, covariates.length), Arrays.stream(doses)).toArray();
    IntStream others =
        IntStream.range(0, everyLine ? sample.covariates() : 0)
            .filter(column -> Arrays.binarySearch(chosen, column) < 0);
    lines = IntStream.concat(Arrays.stream(chosen), others).toArray();
    selected = chosen.length;
    curves = Arrays.stream(chosen).filter(column -> scales[column].curves()).toArray();
    pairs = pairs(covariates, doses);
    firstWave = 1 + selected;
    firstPair = firstWave + WAVES * curves.length;
    firstUnselected = firstPair + pairs.length;
    size = firstUnselected + lines.length - selected;
    inGram = size - firstUnselected <= MAX_UNSELECTED_IN_GRAM ? size : firstUnselected;
  }

  static double factor(double z) {
    return Loss.clip(z, -MAX_FACTOR, MAX_FACTOR);
  }

  /** In the columns' own order, so that fits that select the same ones have equal bases. */
  private static IntStream first(int[] covariates, int count) {
    return Arrays.stream(covariates).limit(count).sorted();
  }

  private int[][] pairs(int[] covariates, int[] doses) {
    List<int[]> found = new ArrayList<>();
    int[] paired = first(covariates, MAX_PAIRED).toArray();
    for (int i = 0; i < paired.length; i++) {
      for (int j = i; j < paired.length; j++) {
        found.add(new int[] {paired[i], paired[j]});
      }
    }
    int[] withDose = first(covariates, MAX_DOSE_PRODUCTS / Math.max(1, doses.length)).toArray();
    for (int dose : doses) {
      Arrays.stream(withDose).forEach(covariate -> found.add(new int[] {covariate, dose}));
      found.add(new int[] {dose, dose});
    }
    // The square of a column of two values is its line again.
    found.removeIf(pair -> pair[0] == pair[1] && !scales[pair[0]].manyValued());
    return found.toArray(int[][]::new);
  }

  /** The term of one of {@link #lines}. */
  int termOfLine(int line) {
    return line < selected ? 1 + line : firstUnselected + line - selected;
  }

  /** Each term's prior standard deviation. A cosine's falls as 1 / k^2, as in a spline. */
  double[] deviations(Prior prior) {
    double[] deviations = new double[size];
    deviations[0] = Double.POSITIVE_INFINITY;
    Arrays.fill(deviations, 1, firstWave, prior.lines());
    for (int term = firstWave; term < firstPair; term++) {
      int wave = 1 + (term - firstWave) % WAVES;
      deviations[term] = prior.curves() / (wave * wave);
    }
    Arrays.fill(deviations, firstPair, firstUnselected, prior.products());
    Arrays.fill(deviations, firstUnselected, size, prior.unselectedLines());
    return deviations;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Basis basis
        && selected == basis.selected
        && Arrays.equals(lines, basis.lines)
        && Arrays.deepEquals(pairs, basis.pairs);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(lines);
  }
}
