package org.dosetrim.internal.crossfit;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dosetrim.DoseScale;
import org.dosetrim.InputException;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.text.Text;

/** The density is a predicted mean and variance, with a shape. */
class ContinuousRecipe implements Recipe {
  private static final String MEAN = Part.DENSITY_MEAN.label();
  private static final String VARIANCE = "variance";

  /** Predicted variances are raised to this share of their mean. */
  private static final double VARIANCE_FLOOR = 0.01;

  DoseSpace.Type type() {
    return DoseSpace.Type.CONTINUOUS;
  }

  @Override
  public DoseSpace space(Frame frame, DoseScale scale, CrossFitOptions options) {
    double[] grid =
        options.grid() == null
            ? DefaultGrid.of(frame, new DoseKind(type(), scale))
            : options.grid();
    DoseSpace space = DoseSpace.of(type(), scale, grid, null);
    if (Arrays.stream(space.working(frame.treatment().values())).noneMatch(space.grid()::covers)) {
      throw Text.error(
          "%s has no dose within the range of `grid`. Give both in the same unit.",
          frame.treatment().title());
    }
    return space;
  }

  @Override
  public int[] kinds(Variable treatment) {
    return new int[treatment.values().length];
  }

  @Override
  public Set<Part> parts() {
    return Set.of(Part.DENSITY_MEAN, Part.DENSITY_SD);
  }

  @Override
  public Map<String, DoubleUnaryOperator> doseColumns(
      DoseSpace space, String name, List<String> covariates) {
    return Map.of(Covariates.unique(name, covariates), dose -> dose);
  }

  @Override
  public List<Step> densitySteps(double[] doses, double[] weights, boolean multinomial) {
    return List.of(
        Step.ofTreatment(MEAN, Step.Family.GAUSSIAN, doses, weights),
        new Step(
            VARIANCE,
            "variance",
            Step.Family.VARIANCE,
            doses,
            weights,
            weights,
            MEAN,
            Step.PredictAt.COVARIATES));
  }

  @Override
  public Spread spread(Function<String, double[]> predictions, double[] doses) {
    double[] means = predictions.apply(MEAN);
    double variance =
        MeanVariance.of(Arrays.stream(doses).filter(Double::isFinite).toArray()).variance();
    double error =
        IntStream.range(0, doses.length)
            .filter(row -> Double.isFinite(doses[row]))
            .mapToDouble(row -> Math.pow(doses[row] - means[row], 2))
            .average()
            .orElseThrow();
    if (error < 1e-16 * variance) {
      throw new InputException(
          "The `covariates` determine the `treatment` exactly, so nobody could have received another dose. Leave out any covariate computed from the dose.");
    }
    double[] variances = predictions.apply(VARIANCE);
    double mean = Arrays.stream(variances).average().orElseThrow();
    double floor = VARIANCE_FLOOR * (mean > 0 ? mean : error);
    long floored = Arrays.stream(variances).filter(each -> each < floor).count();
    return new Spread(Math.sqrt(floor), floored, 1 - error / variance);
  }

  @Override
  public Map<Part, double[]> finish(
      Function<String, double[]> predictions, int rows, double minSd) {
    double[] variances = predictions.apply(VARIANCE);
    double[] sds = Matrices.vector(rows, row -> Math.sqrt(Math.max(variances[row], minSd * minSd)));
    return Map.of(Part.DENSITY_MEAN, predictions.apply(MEAN), Part.DENSITY_SD, sds);
  }
}
