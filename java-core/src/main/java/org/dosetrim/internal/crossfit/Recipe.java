package org.dosetrim.internal.crossfit;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.dosetrim.DoseScale;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.passes.Part;

/** What a cross-fit does differently for each kind of dose. Its doses are working doses. */
public interface Recipe {
  /**
   * What the predictions of all the rows say of the density. The figures are 0 for a discrete one.
   *
   * @param minSd the floor of its sd
   * @param floored how many rows are raised to that
   * @param explained the share of the dose's variance that its predicted mean explains
   */
  record Spread(double minSd, long floored, double explained) {}

  static Recipe of(DoseSpace.Type type) {
    return switch (type) {
      case CONTINUOUS -> new ContinuousRecipe();
      case DISCRETE -> new DiscreteRecipe();
      case SEMICONTINUOUS -> new SemicontinuousRecipe();
    };
  }

  /** The grid and its labels. */
  DoseSpace space(Frame frame, DoseScale scale, CrossFitOptions options);

  /** A small number for each row, which the folds spread evenly. */
  int[] kinds(Variable treatment);

  /** The parts that hold the density, and any other that this kind of dose needs. */
  Set<Part> parts();

  /** The dose as the outcome learner sees it: named columns, each a function of the dose. */
  Map<String, DoubleUnaryOperator> doseColumns(
      DoseSpace space, String name, List<String> covariates);

  /** Doses beside the grid's at which the outcome is predicted, by the part that holds each. */
  default Map<Part, Double> extraNodes() {
    return Map.of();
  }

  /**
   * The steps that estimate the density.
   *
   * @param modelled each subject's dose, or its normal score. It is NaN where it has no density
   * @param multinomial whether the treatment learner can predict every level at once
   */
  List<Step> densitySteps(double[] modelled, double[] weights, boolean multinomial);

  /** From those steps' predictions, by name. */
  Spread spread(Function<String, double[]> predictions, double[] modelled);

  /** Turns the predictions of any rows into their parts of the nuisances. */
  Map<Part, double[]> finish(Function<String, double[]> predictions, int rows, double minSd);
}
