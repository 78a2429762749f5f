package org.dosetrim.internal.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.InputException;
import org.dosetrim.internal.doses.Labels;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.text.Text;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Linear functions of the estimates within each group: differences and polynomials.
 *
 * @param doses those of one group
 * @param zeroApart whether a dose of 0 is no part of the curve through the others
 */
public record Contrasts(
    double[] doses,
    List<String> groups,
    Estimates estimates,
    Labels labels,
    boolean zeroApart,
    double level) {
  private static final int MAX_DEGREE = 10;

  /**
   * The middle dose, or the first level or a zero that is apart, whatever the order of the rows.
   */
  public double defaultReference() {
    double[] sorted = Arrays.stream(doses).sorted().toArray();
    return sorted[
        labels.grid() != null || (zeroApart && sorted[0] == 0) ? 0 : (doses.length - 1) / 2];
  }

  /** The estimate at each of some doses less that at the reference, or for ratios over it. */
  public Columns differences(double reference, double[] at) {
    int referenceRow = rowOf("reference", reference);
    List<double[]> weights = new ArrayList<>();
    Columns table = new Columns(labels);
    for (int first = 0; first < estimates.values().length; first += doses.length) {
      for (double dose : at) {
        int row = rowOf("at", dose);
        double[] own = new double[estimates.values().length];
        own[first + row] += 1;
        own[first + referenceRow] -= 1;
        weights.add(own);
        table.append("dose", doses[row], "reference", doses[referenceRow]);
      }
    }
    return tabulate(estimates.compared(weights.toArray(double[][]::new)), table);
  }

  /**
   * The least-squares polynomial through the estimates, from its constant term up. That of ratios
   * is through their logarithms.
   */
  public Columns polynomial(int degree) {
    if (labels.levels() != null) {
      throw new InputException(
          "`result` has labelled levels, which lie on no line. Use compare_doses or estimate_effect.");
    }
    Columns table = new Columns(labels);
    List<double[]> weights = new ArrayList<>();
    for (int first = 0; first < estimates.values().length; first += doses.length) {
      int start = first;
      int[] rows =
          IntStream.range(0, doses.length)
              .filter(
                  d ->
                      !Double.isNaN(estimates.values()[start + d]) && !(zeroApart && doses[d] == 0))
              .toArray();
      checkDegree(rows, degree);
      double[][] within = leastSquares(rows, degree);
      for (int term = 0; term <= degree; term++) {
        weights.add(new double[estimates.values().length]);
        System.arraycopy(within[term], 0, weights.get(weights.size() - 1), first, doses.length);
        table.append("term", term == 0 ? "intercept" : term == 1 ? "dose" : "dose^" + term);
      }
    }
    tabulate(estimates.map(weights.toArray(double[][]::new)), table);
    if (estimates.scale() == Estimates.Scale.RATIO) {
      weights.forEach(row -> table.append("scale", "log ratio"));
    }
    return table;
  }

  private void checkDegree(int[] rows, int degree) {
    long distinct = Arrays.stream(rows).mapToDouble(d -> doses[d]).distinct().count();
    if (degree < 0 || degree > MAX_DEGREE || degree >= distinct) {
      throw Text.error(
          "`degree` is %s, but must be from 0 to %s and less than the number of doses with an estimate, %s.",
          degree, MAX_DEGREE, distinct);
    }
  }

  /** Powers of a centred and scaled dose are well conditioned; the binomial theorem undoes it. */
  private double[][] leastSquares(int[] rows, int degree) {
    double centre = Arrays.stream(rows).mapToDouble(d -> doses[d]).average().orElseThrow();
    double scale = range() > 0 ? range() / 2 : 1;
    DMatrixRMaj powers = new DMatrixRMaj(rows.length, degree + 1);
    for (int i = 0; i < rows.length; i++) {
      for (int k = 0; k <= degree; k++) {
        powers.set(i, k, Math.pow((doses[rows[i]] - centre) / scale, k));
      }
    }
    DMatrixRMaj solution = new DMatrixRMaj(degree + 1, rows.length);
    CommonOps_DDRM.pinv(powers, solution);
    double[][] weights = new double[degree + 1][doses.length];
    for (int term = 0; term <= degree; term++) {
      double choices = 1;
      for (int k = term; k <= degree; k++) {
        for (int i = 0; i < rows.length; i++) {
          weights[term][rows[i]] +=
              solution.get(k, i) * choices * Math.pow(-centre, k - term) / Math.pow(scale, k);
        }
        choices *= (k + 1.0) / (k + 1 - term);
      }
    }
    return weights;
  }

  private Columns tabulate(Estimates contrasts, Columns table) {
    contrasts.withPValues(contrasts.withIntervals(table, level));
    int rows = table.size();
    for (int row = 0; row < rows; row++) {
      table.appendGroup(groups, row * groups.size() / rows);
    }
    return table;
  }

  /** The row of a dose. It must have been estimated, since the curve is not interpolated. */
  private int rowOf(String argument, double typed) {
    double dose = Labels.asPrinted(typed, doses);
    int nearest =
        IntStream.range(0, doses.length)
            .boxed()
            .min(Comparator.comparingDouble(d -> Math.abs(doses[d] - dose)))
            .orElseThrow();
    if (!(Math.abs(doses[nearest] - dose) <= 1e-9 * range())) {
      throw Text.error(
          "`%s` has %s, which is not a dose of this result; the nearest is %s. Estimate the curve again with that dose in `at`.",
          argument, dose, Double.toString(doses[nearest]));
    }
    return nearest;
  }

  private double range() {
    return Arrays.stream(doses).max().orElseThrow() - Arrays.stream(doses).min().orElseThrow();
  }
}
