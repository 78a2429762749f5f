package org.dosetrim.internal.crossfit;

import java.util.Optional;
import java.util.function.Function;
import org.dosetrim.internal.censoring.Ending;
import org.dosetrim.internal.censoring.HazardRows;
import org.dosetrim.internal.censoring.Periods;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.text.Text;

/** The step that learns one ending's hazard, and the reading of its predictions. */
record Hazard(HazardRows rows) {
  /** Some subjects' predictions. */
  interface Fitted {
    /** A subject's cumulative hazard in each period, at a node or between two. */
    double[] at(int subject, double node);
  }

  Periods periods() {
    return rows.periods;
  }

  private String name() {
    return Text.name(periods().ending);
  }

  /** Censoring matters only at the subject's own dose. */
  Optional<Step> step() {
    boolean ofCensoring = periods().ending == Ending.CENSORED;
    return rows.needsLearner()
        ? Optional.of(
            new Step(
                name(),
                ofCensoring ? "censoring" : "outcome",
                Step.Family.BINOMIAL,
                rows.target,
                rows.weights,
                rows.weights,
                null,
                ofCensoring ? Step.PredictAt.OWN_DOSE : Step.PredictAt.GRID,
                null,
                rows.periodValues()))
        : Optional.empty();
  }

  /** The predictions are by the step's name, with so many nodes in a row. */
  Fitted fitted(Function<String, double[]> predictions, int nodes) {
    int count = periods().count();
    if (!rows.needsLearner()) {
      double[] overall = Matrices.vector(count, k -> HazardRows.cumulative(rows.overall(k)));
      return (subject, node) -> overall;
    }
    double[] predicted = predictions.apply(name());
    return (subject, node) -> {
      double[] hazards = new double[count];
      int below = (int) node;
      for (int period = 0; period < count; period++) {
        int place = (subject * count + period) * nodes + below;
        double own =
            node == below ? predicted[place] : Grid.between(predicted, place, node - below);
        hazards[period] = HazardRows.cumulative(rows.probability(own));
      }
      return hazards;
    };
  }
}
