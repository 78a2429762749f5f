package org.dosetrim.internal.crossfit;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.dosetrim.internal.censoring.FollowUpNotes;
import org.dosetrim.internal.learner.Workers;
import org.dosetrim.internal.outcome.Outcome;
import org.dosetrim.internal.passes.Part;

/** What a cross-fit does differently for each kind of outcome. Making one checks the outcomes. */
public interface OutcomeRecipe {
  /** How many values {@link #kind} can take. */
  int KINDS = 3;

  /** The checks that an outcome can call for in a cross-fit. */
  interface Checks {
    /** The outcome is used as it is. */
    void plain(Variable outcome);

    /** Says that no covariate should determine these values. */
    void unpredictable(Variable values);

    void followUp(EventColumn events, FollowUpNotes followUp);

    /** Takes the fitted probability that each subject could be followed to the horizon. */
    void chances(double[] ofBeingFollowed);
  }

  Outcome outcome();

  /** What the estimates are said to be of. */
  String name();

  /** Null unless it is a time to an event. */
  default FollowUpNotes followUp() {
    return null;
  }

  /** A small number for a row, which the folds spread evenly. */
  int kind(int row);

  /** The parts of the nuisances that it needs, beside the outcome and mu. */
  Set<Part> parts();

  /** The doses are working doses, with NaN for a row that has no density or no weight. */
  List<Step> steps(double[] withDensity);

  /**
   * The parts that come from those steps, for some consecutive subjects. Mu has every node, with
   * those past the grid's.
   *
   * @param predictions those subjects' own, row by row, by the step's name
   */
  Map<Part, double[]> finish(
      int first, int count, Function<String, double[]> predictions, Workers workers);

  /** What a reader should know of it, and needs no notice. */
  default Optional<String> remark() {
    return Optional.empty();
  }

  void checkData(Checks checks);

  /** The predictions are everyone's, of the steps that are not over the grid. */
  default void checkPredictions(Function<String, double[]> predictions, Checks checks) {}
}
