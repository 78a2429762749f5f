package org.dosetrim.internal.crossfit;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dosetrim.DoseScale;
import org.dosetrim.InputException;
import org.dosetrim.internal.data.DoseSpace;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.data.MeanVariance;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.text.Text;

/** The density is a predicted mean and variance, with a shape. */
class ContinuousRecipe implements Recipe {
  private static final String MEAN = Part.DENSITY_MEAN.label();
  private static final String VARIANCE = "variance";

  /** Predicted variances are raised to this share of their mean. */
  private static final double VARIANCE_FLOOR = 0.01;

  /** With less of the dose's variance than this left unexplained, overlap is poor everywhere. */
  private static final double NEARLY_DETERMINED = 0.05;

  DoseSpace.Type type() {
    return DoseSpace.Type.CONTINUOUS;
  }

  @Override
  public DoseSpace space(
      Frame frame, DoseScale scale, CrossFitOptions options, List<String> warnings) {
    DoseSpread spread = new DoseSpread(frame, new DoseKind(type(), scale));
    spread.skewWarning(options.scaleChosen()).ifPresent(warnings::add);
    spread.heapWarning().ifPresent(warnings::add);
    DoseSpace space =
        DoseSpace.of(type(), scale, options.grid() == null ? spread.grid() : options.grid(), null);
    if (Arrays.stream(space.working(frame.treatment().values())).noneMatch(space.grid()::covers)) {
      throw Text.error(
          "%s has no dose within the range of `grid`. Give both in the same unit.",
          frame.treatment().title());
    }
    return space;
  }

  @Override
  public int[] strata(Variable treatment) {
    return new int[treatment.values().length];
  }

  @Override
  public Set<Part> parts() {
    return Set.of(Part.DENSITY_MEAN, Part.DENSITY_SD);
  }

  @Override
  public Map<String, DoubleUnaryOperator> doseColumns(Layout layout) {
    return Map.of(Covariates.unique(layout.treatmentName(), layout.covariates()), dose -> dose);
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
            MEAN,
            Step.PredictAt.COVARIATES));
  }

  @Override
  public Finished finish(Function<String, double[]> predictions, List<String> warnings) {
    double error =
        meanSquaredError(predictions.apply("modelled"), predictions.apply(MEAN), warnings);
    double[] variances = predictions.apply(VARIANCE);
    double mean = Arrays.stream(variances).average().orElseThrow();
    double floor = VARIANCE_FLOOR * (mean > 0 ? mean : error);
    long raised = Arrays.stream(variances).filter(variance -> variance < floor).count();
    if (raised > 0) {
      warnings.add(
          Text.fill(
              "`variance_learner` predicted a negative or tiny variance for %s, raised to the floor of 1%% of the mean. If they are many, use a learner whose predictions stay positive.",
              Text.count(raised, "row")));
    }
    double[] sds = Arrays.stream(variances).map(v -> Math.sqrt(Math.max(v, floor))).toArray();
    return new Finished(Map.of(Part.DENSITY_SD, sds), Math.sqrt(floor));
  }

  private static double meanSquaredError(double[] doses, double[] means, List<String> warnings) {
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
    if (error < NEARLY_DETERMINED * variance) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "The covariates nearly determine the dose (out-of-fold R-squared %.3f), so few subjects are retained at each dose and they differ from dose to dose."
                  + " Leave out any covariate computed from the dose.",
              1 - error / variance));
    }
    return error;
  }
}
