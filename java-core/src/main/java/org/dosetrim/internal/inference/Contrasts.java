package org.dosetrim.internal.inference;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.dosetrim.InputException;
import org.dosetrim.internal.data.Labels;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.text.Text;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Linear functions of the estimates at some doses: differences and polynomials. */
public record Contrasts(double[] doses, Estimates estimates, Labels labels, double level) {
  private static final int MAX_DEGREE = 10;

  /** The middle dose or the first level, whatever the order of the rows. */
  public double defaultReference() {
    return Arrays.stream(doses)
        .sorted()
        .toArray()[labels.grid() == null ? (doses.length - 1) / 2 : 0];
  }

  /** The estimate at each of some doses less that at the reference. */
  public Columns differences(double reference, double[] at) {
    int referenceRow = rowOf("reference", reference);

    double[][] weights = new double[at.length][doses.length];
    Columns table = new Columns(labels);
    for (int i = 0; i < at.length; i++) {
      int row = rowOf("at", at[i]);
      weights[i][row] += 1;
      weights[i][referenceRow] -= 1;
      table.append("dose", doses[row], "reference", doses[referenceRow]);
    }
    return tabulate(weights, table);
  }

  /** The least-squares polynomial through the estimates, from its constant term up. */
  public Columns polynomial(int degree) {
    if (labels.levels() != null) {
      throw new InputException(
          "`result` has labelled levels, which lie on no line. Use compare_doses or estimate_effect.");
    }
    int[] rows =
        IntStream.range(0, doses.length)
            .filter(d -> !Double.isNaN(estimates.values()[d]))
            .toArray();
    long distinct = Arrays.stream(rows).mapToDouble(d -> doses[d]).distinct().count();
    if (degree < 0 || degree > MAX_DEGREE || degree >= distinct) {
      throw Text.error(
          "`degree` is %s, but must be from 0 to %s and less than the number of doses with an estimate, %s.",
          degree, MAX_DEGREE, distinct);
    }
    Columns table = new Columns(labels);
    for (int term = 0; term <= degree; term++) {
      table.append("term", term == 0 ? "intercept" : term == 1 ? "dose" : "dose^" + term);
    }
    if (rows.length < doses.length) {
      table.warn(
          "Left out " + Text.count(doses.length - rows.length, "dose") + " with no estimate.");
    }
    return tabulate(leastSquares(rows, degree), table);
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

  private Columns tabulate(double[][] weights, Columns table) {
    Estimates contrasts = estimates.map(weights);
    return contrasts.withPValues(contrasts.withIntervals(table, level));
  }

  /** The row of a dose. It must have been estimated, since the curve is not interpolated. */
  private int rowOf(String argument, double dose) {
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
