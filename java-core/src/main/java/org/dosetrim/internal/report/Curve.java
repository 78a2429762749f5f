package org.dosetrim.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.InputException;
import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.text.Text;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Estimates with their covariance, and linear combinations of them. */
public record Curve(double[] doses, double[] estimates, double[][] covariance, double level) {
  private static final int HIGHEST_DEGREE = 10;

  /** A linear combination of the estimates. */
  public record Combination(
      double estimate, double stdError, double confLow, double confHigh, double pValue) {}

  /** The row of a dose. It must have been estimated, since the curve is not interpolated. */
  public int rowOf(String argument, double dose) {
    int nearest =
        IntStream.range(0, doses.length)
            .boxed()
            .min(Comparator.comparingDouble(d -> Math.abs(doses[d] - dose)))
            .orElseThrow();
    if (!(Math.abs(doses[nearest] - dose) <= 1e-9 * range())) {
      throw new InputException(
          "`"
              + argument
              + "` has "
              + Text.number(dose)
              + ", which is not a dose of this result; the nearest is "
              + doses[nearest]
              + ". Estimate the curve again with that dose in `at`.");
    }
    return nearest;
  }

  private double range() {
    return Arrays.stream(doses).max().orElseThrow() - Arrays.stream(doses).min().orElseThrow();
  }

  /** One row's estimate alone. */
  public Combination at(int row) {
    double[] weights = new double[doses.length];
    weights[row] = 1;
    return combine(weights);
  }

  /** One row's estimate minus another's. */
  public Combination difference(int row, int reference) {
    double[] weights = new double[doses.length];
    weights[row] += 1;
    weights[reference] -= 1;
    return combine(weights);
  }

  /** The rows that have an estimate. */
  public int[] estimated() {
    return IntStream.range(0, doses.length).filter(d -> !Double.isNaN(estimates[d])).toArray();
  }

  /** The least-squares polynomial through the estimates, from its constant term up. */
  public List<Combination> polynomial(int degree) {
    int[] rows = estimated();
    long distinct = Arrays.stream(rows).mapToDouble(d -> doses[d]).distinct().count();
    if (degree < 0 || degree > HIGHEST_DEGREE || degree >= distinct) {
      throw new InputException(
          "`degree` is "
              + degree
              + ", but must be from 0 to "
              + HIGHEST_DEGREE
              + " and less than the number of doses with an estimate, "
              + distinct
              + ".");
    }
    // Powers of a centred and scaled dose are well conditioned; the binomial theorem undoes it.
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
    List<Combination> terms = new ArrayList<>();
    for (int term = 0; term <= degree; term++) {
      double[] weights = new double[doses.length];
      double choices = 1;
      for (int k = term; k <= degree; k++) {
        for (int i = 0; i < rows.length; i++) {
          weights[rows[i]] +=
              solution.get(k, i) * choices * Math.pow(-centre, k - term) / Math.pow(scale, k);
        }
        choices *= (k + 1.0) / (k + 1 - term);
      }
      terms.add(combine(weights));
    }
    return terms;
  }

  private Combination combine(double[] weights) {
    int[] used = IntStream.range(0, weights.length).filter(d -> weights[d] != 0).toArray();
    double estimate = 0;
    double variance = 0;
    for (int d : used) {
      estimate += weights[d] * estimates[d];
      for (int e : used) {
        variance += weights[d] * weights[e] * covariance[d][e];
      }
    }
    double error = Math.sqrt(Math.max(0, variance));
    double margin = Normal.critical(1 - level) * error;
    return new Combination(
        estimate,
        error,
        estimate - margin,
        estimate + margin,
        error > 0 ? Normal.twoSidedTail(estimate / error) : Double.NaN);
  }
}
