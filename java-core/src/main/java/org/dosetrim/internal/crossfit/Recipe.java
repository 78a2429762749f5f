package org.dosetrim.internal.crossfit;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.dosetrim.internal.data.DoseSpace;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.data.Part;

/** What a cross-fit does differently for each kind of dose. */
public interface Recipe {
  /** The parts of the density, and the floor of its sd for whoever predicts further rows. */
  record Finished(Map<Part, double[]> parts, double minSd) {}

  static Recipe of(DoseSpace.Type type) {
    return switch (type) {
      case CONTINUOUS -> new ContinuousRecipe();
      case DISCRETE -> new DiscreteRecipe();
    };
  }

  /** Refuses a column that cannot hold such doses. */
  void check(Variable treatment);

  /** The grid and its labels. The user's grid may be null. */
  DoseSpace space(Frame frame, double[] grid, List<String> warnings);

  /** A small number for each row, which the folds spread evenly. */
  int[] strata(Variable treatment);

  /** The parts that hold the density. */
  Set<Part> densityParts();

  /** Warns of doses that the folds leave a learner without. */
  default void checkFolds(Variable treatment, Folds folds, Layout layout, List<String> warnings) {}

  /** The dose as the outcome learner sees it: named columns, each a function of the dose. */
  Map<String, DoubleUnaryOperator> doseColumns(Layout layout);

  /**
   * The steps that estimate the density.
   *
   * @param multinomial whether the treatment learner can predict every level at once
   */
  List<Step> densitySteps(Variable treatment, double[] weights, boolean multinomial);

  /** Turns those steps' predictions, and the column "treatment", into parts of the nuisances. */
  Finished finish(Function<String, double[]> predictions, List<String> warnings);
}
