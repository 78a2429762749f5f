package org.dosetrim.internal.crossfit;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.dosetrim.DoseScale;
import org.dosetrim.internal.data.DoseSpace;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.data.Part;

/** What a cross-fit does differently for each kind of dose. Its doses are working doses. */
public interface Recipe {
  /** The parts of the density, and the floor of its sd for whoever predicts further rows. */
  record Finished(Map<Part, double[]> parts, double minSd) {}

  static Recipe of(DoseSpace.Type type) {
    return switch (type) {
      case CONTINUOUS -> new ContinuousRecipe();
      case DISCRETE -> new DiscreteRecipe();
      case SEMICONTINUOUS -> new SemicontinuousRecipe();
    };
  }

  /** The grid and its labels. */
  DoseSpace space(Frame frame, DoseScale scale, CrossFitOptions options, List<String> warnings);

  /** A small number for each row, which the folds spread evenly. */
  int[] strata(Variable treatment);

  /** The parts that hold the density, and any other that this kind of dose needs. */
  Set<Part> parts();

  /** Warns of doses that the folds leave a learner without. */
  default void checkFolds(Variable treatment, Folds folds, Layout layout, List<String> warnings) {}

  /** The dose as the outcome learner sees it: named columns, each a function of the dose. */
  Map<String, DoubleUnaryOperator> doseColumns(Layout layout);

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

  /** Turns those steps' predictions, and the column "modelled", into parts of the nuisances. */
  Finished finish(Function<String, double[]> predictions, List<String> warnings);
}
