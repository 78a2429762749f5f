package org.dosetrim.internal.diagnostics;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.panel.Category;
import org.dosetrim.internal.passes.FitRecord;

/**
 * The confounding that both models missed. The package comment has the method.
 *
 * @param worst the clearest test that shows a bias which matters, if any does
 * @param suspects the squares and products whose balance is worth checking
 */
public record Leftover(Optional<Bias> worst, List<ProductTerm> suspects) {
  /** The level of all the tests together. */
  private static final double ALPHA = 0.01;

  /** A smaller bias, in standard errors, leaves an interval that mostly covers. */
  private static final double MATTERS = 1;

  private static final int LEAST_ROWS = 30;

  /**
   * What one kind of neighbours show.
   *
   * @param covariates those in which they are alike, or none if that takes many
   * @param errors the bias of the trend, in its standard errors
   */
  public record Bias(List<String> covariates, double errors, double z) {}

  public static Leftover of(PreparedData data) {
    return data.once(Leftover.class, () -> find(data));
  }

  private static Leftover find(PreparedData data) {
    List<String> names = data.layout.covariates();
    ResidualSample sample = names.isEmpty() ? null : ResidualSample.of(data);
    if (sample == null || sample.rows() < LEAST_ROWS) {
      return new Leftover(Optional.empty(), List.of());
    }
    List<ProductTerm> suspects = ProductTerm.suspects(sample);
    Category units = Category.of(sample.units());
    List<Contrast> contrasts =
        sample.doses().stream().map(dose -> Contrast.of(sample, units, dose)).toList();
    List<Bias> tests = new ArrayList<>();
    FitRecord record = data.layout.notes().record();
    Neighbours.all(sample, suspects, record != null && record.imputed())
        .forEach(
            neighbours -> {
              for (Contrast contrast : contrasts) {
                double[] scores =
                    Matrices.product(contrast.outcome, neighbours.smooth().apply(contrast.dose));
                double sum = Math.abs(Matrices.sum(scores));
                tests.add(
                    new Bias(
                        neighbours.covariates().stream().map(names::get).toList(),
                        sum / contrast.error,
                        sum / Math.sqrt(units.squaredSums(scores))));
              }
            });
    double critical = Normal.critical(ALPHA / tests.size());
    return new Leftover(
        tests.stream()
            .filter(test -> test.z > critical && test.errors > MATTERS)
            .max(Comparator.comparingDouble(test -> (float) test.z)),
        suspects);
  }

  /**
   * The weighted residuals of one part of the dose, and the outcome's with their trend taken off.
   *
   * @param error the standard error of that trend in all the data, on the scale of a sum of
   *     products
   */
  private record Contrast(double[] dose, double[] outcome, double error) {
    static Contrast of(ResidualSample sample, Category units, double[] residuals) {
      double[] weights = sample.weights();
      double[] dose = centred(residuals, weights);
      double[] outcome = centred(sample.outcome(), weights);
      double[] weighted = Matrices.product(weights, dose);
      double trend = Matrices.dot(weighted, outcome) / Matrices.dot(weighted, dose);
      double[] left =
          Matrices.vector(dose.length, row -> weights[row] * (outcome[row] - trend * dose[row]));
      return new Contrast(
          weighted, left, units.errorOfSum(Matrices.product(dose, left), sample.share()));
    }
  }

  private static double[] centred(double[] values, double[] weights) {
    double mean = Matrices.dot(values, weights) / Matrices.sum(weights);
    return Matrices.vector(values.length, row -> values[row] - mean);
  }
}
