package org.dosetrim.internal.crossfit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.dosetrim.internal.audit.DataSummary;
import org.dosetrim.internal.doses.DiscreteDoses;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.learner.Workers;
import org.dosetrim.internal.outcome.CompleteOutcome;
import org.dosetrim.internal.outcome.MissingOutcome;
import org.dosetrim.internal.outcome.Outcome;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.text.Text;

/** One model of the outcome, and if some subjects lack it, one of who does. */
final class PlainRecipe implements OutcomeRecipe {
  private static final String MISSING = Part.MISSING_PROBABILITY.label();

  /** The most that a predicted probability of a missing outcome can be. */
  private static final double NEARLY_CERTAIN = 1 - 1e-9;

  private final Frame frame;
  private final DoseSpace space;
  private final double[] outcomes;
  private final boolean incomplete;
  private final Outcome outcome;

  PlainRecipe(Frame frame, DoseSpace space, DataSummary summary) {
    this.frame = frame;
    this.space = space;
    outcomes = frame.outcome().values();
    summary.checkSeen(frame.outcome().title(), space);
    if (summary.outcomes.min() == summary.outcomes.max()) {
      throw Text.error(
          "%s is constant over all %s rows, so it cannot be the `outcome`.",
          frame.outcome().title(), frame.rows());
    }
    incomplete = frame.outcome().missing() > 0;
    CompleteOutcome known = CompleteOutcome.of(summary);
    outcome = incomplete ? MissingOutcome.of(known, summary) : known;
  }

  @Override
  public Outcome outcome() {
    return outcome;
  }

  @Override
  public String name() {
    return frame.outcome().name();
  }

  /** Whether the outcome is an event, or is missing. */
  @Override
  public int kind(int row) {
    return Double.isNaN(outcomes[row]) ? 2 : outcome.bounded() && outcomes[row] == 1 ? 1 : 0;
  }

  @Override
  public Set<Part> parts() {
    return incomplete ? Set.of(Part.MISSING_PROBABILITY) : Set.of();
  }

  @Override
  public List<Step> steps(double[] withDensity) {
    double[] weights = frame.learnerWeights();
    List<Step> steps = new ArrayList<>();
    if (incomplete) {
      steps.add(
          new Step(
              MISSING,
              "missing",
              Step.Family.BINOMIAL,
              Step.whereMissing(outcomes),
              weights,
              weights,
              null,
              Step.PredictAt.OWN_DOSE));
    }
    double[] seen = incomplete ? Step.withoutMissing(weights, outcomes) : weights;
    boolean tame = outcome.bounded() || space instanceof DiscreteDoses;
    steps.add(
        new Step(
            Part.MU.label(),
            "outcome",
            outcome.bounded() ? Step.Family.BINOMIAL : Step.Family.GAUSSIAN,
            outcomes,
            seen,
            tame ? seen : DoseTails.tempered(withDensity, outcomes, seen),
            null,
            Step.PredictAt.GRID));
    return steps;
  }

  @Override
  public Map<Part, double[]> finish(
      int first, int count, Function<String, double[]> predictions, Workers workers) {
    double[] mu = predictions.apply(Part.MU.label());
    return incomplete
        ? Map.of(
            Part.MU,
            mu,
            Part.MISSING_PROBABILITY,
            Step.clipped(predictions.apply(MISSING), NEARLY_CERTAIN))
        : Map.of(Part.MU, mu);
  }

  @Override
  public void checkData(Checks checks) {
    checks.plain(frame.outcome());
    checks.unpredictable(frame.outcome());
  }
}
