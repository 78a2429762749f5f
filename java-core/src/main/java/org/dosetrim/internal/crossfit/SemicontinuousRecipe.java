package org.dosetrim.internal.crossfit;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dosetrim.DoseScale;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.text.Text;

/** A probability of zero, and the continuous recipe for the subjects with a positive dose. */
final class SemicontinuousRecipe extends ContinuousRecipe {
  /** With fewer on either side, some fold's learner has next to nothing to fit. */
  private static final int MIN_ZEROS = 10;

  private static final int MIN_POSITIVES = 20;

  @Override
  DoseSpace.Type type() {
    return DoseSpace.Type.SEMICONTINUOUS;
  }

  @Override
  public DoseSpace space(Frame frame, DoseScale scale, CrossFitOptions options) {
    double[] doses = frame.weightedDoses();
    long zeros = Arrays.stream(doses).filter(dose -> dose == 0).count();
    if (zeros < MIN_ZEROS || doses.length - zeros < MIN_POSITIVES) {
      throw Text.error(
          "%s has %s and %s, but a semicontinuous dose needs at least %s and %s. Choose another `treatment_type`, or leave the few out.",
          frame.treatment().title(),
          Text.count(zeros, "zero"),
          Text.count(doses.length - zeros, "positive dose"),
          MIN_ZEROS,
          MIN_POSITIVES);
    }
    return super.space(frame, scale, options);
  }

  @Override
  public int[] kinds(Variable treatment) {
    return Arrays.stream(treatment.values()).mapToInt(dose -> dose == 0 ? 0 : 1).toArray();
  }

  @Override
  public Set<Part> parts() {
    return Part.with(super.parts(), Part.ZERO_PROBABILITY, Part.MU_ZERO);
  }

  /**
   * Zero has no logarithm, so it takes the least node's value, and its indicator tells it apart.
   */
  @Override
  public Map<String, DoubleUnaryOperator> doseColumns(
      DoseSpace space, String name, List<String> covariates) {
    String dose = super.doseColumns(space, name, covariates).keySet().iterator().next();
    double atZero = space.scale() == DoseScale.LOG ? space.grid().low() : 0;
    Map<String, DoubleUnaryOperator> columns = new LinkedHashMap<>();
    columns.put(
        Covariates.unique(dose + "=0", covariates), working -> working == DoseSpace.ZERO ? 1 : 0);
    columns.put(dose, working -> working == DoseSpace.ZERO ? atZero : working);
    return columns;
  }

  @Override
  public Map<Part, Double> extraNodes() {
    return Map.of(Part.MU_ZERO, DoseSpace.ZERO);
  }

  @Override
  public List<Step> densitySteps(double[] modelled, double[] weights, boolean multinomial) {
    Step zero =
        new Step(
            Part.ZERO_PROBABILITY.label(),
            "zero",
            Step.Family.BINOMIAL,
            Step.whereMissing(modelled),
            weights,
            weights,
            null,
            Step.PredictAt.COVARIATES);
    return Stream.concat(
            Stream.of(zero),
            super.densitySteps(modelled, Step.withoutMissing(weights, modelled), multinomial)
                .stream())
        .toList();
  }

  @Override
  public Map<Part, double[]> finish(
      Function<String, double[]> predictions, int rows, double minSd) {
    Map<Part, double[]> parts = new EnumMap<>(super.finish(predictions, rows, minSd));
    parts.put(
        Part.ZERO_PROBABILITY, Step.clipped(predictions.apply(Part.ZERO_PROBABILITY.label()), 1));
    return parts;
  }
}
