package org.dosetrim.internal.checks;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import org.dosetrim.Status;
import org.dosetrim.internal.inference.Row;
import org.dosetrim.internal.outcome.Outcome;
import org.dosetrim.internal.score.Moment;
import org.dosetrim.internal.text.Text;

/** The correction to the outcome's model is larger than the risk itself, or the time lost. */
@Code(name = "impossible_risk", topic = "sparse doses", status = Status.IMPLAUSIBLE)
record ImpossibleRisk(Evidence of) implements CheckRule {
  private static final double HEAVY = 1.25;

  @Override
  public void check(Notices out) {
    Outcome outcome = of.data.outcome();
    DoublePredicate impossible =
        mean -> Math.abs(mean / outcome.ceiling() - 0.5) > 0.5 + Row.NEGLIGIBLE;
    if (outcome.bounded()
        && out.flag(row -> Arrays.stream(row.meanOutcomes()).anyMatch(impossible))) {
      double weight =
          out.rows.stream()
              .mapToDouble(row -> row.relativeWeight(Moment.OUTCOME_WEIGHT))
              .max()
              .orElseThrow();
      out.warn(
          "An estimated %s leaves [0, {ceiling}] at {where}. "
              + (weight > HEAVY
                  ? "The density is too low there, so the correction for the outcome model's errors is up to {weight} times too large. Improve the treatment's model, or keep `at` away from the ends of the doses."
                  : "It is near its bound there, and the correction for the outcome model's errors is not bounded. Read the estimate as close to the bound; a better `outcome_learner` needs less correction."),
          Text.name(outcome.kind()),
          outcome.ceiling(),
          weight);
    }
  }
}
