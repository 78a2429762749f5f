package org.dosetrim.internal.crossfit;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.dosetrim.DensityShape;
import org.dosetrim.internal.doses.DoseScores;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.math.Normal;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Chooses between the shapes "kernel" and "scores" by out-of-fold log-likelihood, before any
 * learner runs. Each is given the same cheap model: ridge regressions for the mean and for the
 * spread.
 */
final class ShapePilot {
  private static final int MAX_ROWS = 1500;
  private static final int MIN_ROWS = 60;
  private static final int MAX_COVARIATES = 20;
  private static final int FOLDS = 3;

  private final double[] doses;

  /** By row: 1, then each standardised covariate and its square. */
  private final double[][] terms;

  private ShapePilot(double[] doses, List<double[]> columns) {
    this.doses = doses;
    double[] scores = Arrays.stream(doses).map(DoseScores.fit(sorted(doses))::score).toArray();
    List<double[]> strongest =
        columns.stream()
            .map(ShapePilot::standardised)
            .map(z -> Map.entry(z, -Math.abs(dot(z, scores))))
            .sorted(Map.Entry.comparingByValue())
            .limit(Math.min(MAX_COVARIATES, doses.length / 20))
            .map(Map.Entry::getKey)
            .toList();
    terms =
        IntStream.range(0, doses.length)
            .mapToObj(
                row ->
                    DoubleStream.concat(
                            DoubleStream.of(1),
                            strongest.stream()
                                .flatMapToDouble(
                                    z -> DoubleStream.of(z[row], (z[row] * z[row] - 1) / 2)))
                        .toArray())
            .toArray(double[][]::new);
  }

  /** The doses are NaN in rows that have no density or no weight. */
  static DensityShape choose(double[] doses, Collection<double[]> covariates) {
    int[] usable =
        IntStream.range(0, doses.length).filter(row -> !Double.isNaN(doses[row])).toArray();
    int[] rows =
        Arrays.stream(
                new PermutationSampler(
                        new SplitMix64(0L), usable.length, Math.min(usable.length, MAX_ROWS))
                    .sample())
            .map(i -> usable[i])
            .toArray();
    double[] chosen = at(doses, rows);
    boolean varied =
        IntStream.range(0, FOLDS)
            .allMatch(
                fold ->
                    Arrays.stream(at(chosen, outside(fold, rows.length))).distinct().count() > 2);
    if (rows.length < MIN_ROWS || !varied) {
      return DensityShape.KERNEL;
    }
    ShapePilot pilot =
        new ShapePilot(chosen, covariates.stream().map(column -> at(column, rows)).toList());
    return IntStream.range(0, FOLDS).mapToDouble(pilot::gainOfScores).sum() > 0
        ? DensityShape.SCORES
        : DensityShape.KERNEL;
  }

  private static int[] outside(int fold, int rows) {
    return IntStream.range(0, rows).filter(row -> row % FOLDS != fold).toArray();
  }

  private double gainOfScores(int fold) {
    int[] training = outside(fold, doses.length);
    int[] held = IntStream.range(0, doses.length).filter(row -> row % FOLDS == fold).toArray();
    DoseScores map = DoseScores.fit(sorted(at(doses, training)));
    double stretch = Arrays.stream(at(doses, held)).map(dose -> Math.log(map.slope(dose))).sum();
    return logLikelihood(Arrays.stream(doses).map(map::score).toArray(), training, held)
        + stretch
        - logLikelihood(doses, training, held);
  }

  private double logLikelihood(double[] target, int[] training, int[] held) {
    double[] means = fitted(target, training, 1);
    double[] sizes =
        IntStream.range(0, target.length)
            .mapToDouble(row -> Math.abs(target[row] - means[row]))
            .toArray();
    double floor = Arrays.stream(at(sizes, training)).average().orElseThrow() / 4;
    double[] spreads =
        Arrays.stream(fitted(sizes, training, 30)).map(spread -> Math.max(spread, floor)).toArray();
    double[] residuals =
        IntStream.range(0, target.length)
            .mapToDouble(row -> (target[row] - means[row]) / spreads[row])
            .toArray();
    DoubleUnaryOperator density = kernelDensity(sorted(at(residuals, training)));
    return Arrays.stream(held)
        .mapToDouble(row -> Math.log(density.applyAsDouble(residuals[row]) / spreads[row]))
        .sum();
  }

  /** With Silverman's bandwidth, and one Cauchy subject so that no residual is impossible. */
  private static DoubleUnaryOperator kernelDensity(double[] sorted) {
    int count = sorted.length;
    double width =
        0.9
            * Math.max(0.1, (sorted[3 * count / 4] - sorted[count / 4]) / 1.349)
            * Math.pow(count, -0.2);
    return residual -> {
      double sum = 1 / (Math.PI * (1 + residual * residual));
      for (int i = Grid.cell(sorted, residual - 5 * width);
          i < count && sorted[i] < residual + 5 * width;
          i++) {
        sum += Normal.pdf((residual - sorted[i]) / width) / width;
      }
      return sum / (count + 1);
    };
  }

  /** A ridge regression's prediction for every row. The constant is not penalised. */
  private double[] fitted(double[] target, int[] training, double penalty) {
    DMatrixRMaj design =
        new DMatrixRMaj(
            Arrays.stream(training).mapToObj(row -> terms[row]).toArray(double[][]::new));
    DMatrixRMaj gram = CommonOps_DDRM.multTransA(design, design, null);
    IntStream.range(1, gram.numRows).forEach(j -> gram.add(j, j, penalty));
    DMatrixRMaj coefficients = new DMatrixRMaj(gram.numRows, 1);
    CommonOps_DDRM.solve(
        gram,
        CommonOps_DDRM.multTransA(design, new DMatrixRMaj(at(target, training)), null),
        coefficients);
    return Stream.of(terms).mapToDouble(row -> dot(row, coefficients.data)).toArray();
  }

  private static double[] standardised(double[] values) {
    MeanVariance spread = MeanVariance.of(values);
    double sd = spread.sd() > 0 ? spread.sd() : 1;
    return Arrays.stream(values)
        .map(value -> Math.max(-4, Math.min(4, (value - spread.mean()) / sd)))
        .toArray();
  }

  private static double dot(double[] left, double[] right) {
    return IntStream.range(0, left.length).mapToDouble(i -> left[i] * right[i]).sum();
  }

  private static double[] at(double[] values, int[] rows) {
    return Arrays.stream(rows).mapToDouble(row -> values[row]).toArray();
  }

  private static double[] sorted(double[] values) {
    return Arrays.stream(values).sorted().toArray();
  }
}
