package org.dosetrim.internal.checks;

import java.util.stream.IntStream;
import org.dosetrim.Status;
import org.dosetrim.internal.inference.Events;
import org.dosetrim.internal.inference.Row;
import org.dosetrim.internal.outcome.Outcome;

/** A risk at the dose or at the reference has too few {@link Events}. */
@Code(name = "few_events", topic = "sparse doses", status = Status.SPARSE)
record FewEvents(Evidence of) implements CheckRule {

  @Override
  public void check(Notices out) {
    if (of.data.outcome().bounded() && out.flag(this::holds)) {
      out.warn(
          "%s rests on fewer than {fewest} events, or subjects without one, at {where}, so distrust the standard error: %skeep `at` where there are more.",
          of.data.outcome().kind() == Outcome.Kind.RISK ? "A risk" : "A mean time",
          Events.FEWEST,
          of.widenOr());
    }
  }

  private boolean holds(Row row) {
    double[] means = row.meanOutcomes();
    Outcome outcome = of.data.outcome();
    double stdError = of.estimates.spread(row.key().index());
    return IntStream.range(0, means.length)
        .anyMatch(
            side ->
                new Events(row.effectiveN(row.weights().get(side)), outcome.asRisk(means[side]))
                    .tooFewFor(stdError, outcome.sizeOfEvent() * row.slopesInMeans()[side]));
  }
}
