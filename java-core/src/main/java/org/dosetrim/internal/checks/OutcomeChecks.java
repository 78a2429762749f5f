package org.dosetrim.internal.checks;

import java.util.ArrayList;
import java.util.List;
import org.dosetrim.internal.censoring.FollowUpNotes;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.outcome.Outcome;

/** The rules that an outcome calls for, once it has been fitted. */
public final class OutcomeChecks implements Outcome.Checks {
  private final List<CheckRule> assumptions = new ArrayList<>();
  private final List<CheckRule> ofEstimate = new ArrayList<>();

  public OutcomeChecks(Outcome outcome) {
    outcome.check(this);
  }

  @Override
  public void missing(long missing, long subjects) {
    assumptions.add(new MissingOutcomes(missing, subjects));
  }

  @Override
  public void seldomSeen(long subjects) {
    ofEstimate.add(new SeldomSeen(subjects));
  }

  @Override
  public void censored(FollowUpNotes followUp) {
    assumptions.add(new Censoring(followUp));
  }

  /** What is assumed of the outcomes that were not seen. It is empty if all were. */
  public List<Notice> assumptions() {
    return CheckRule.run(assumptions.toArray(CheckRule[]::new));
  }

  CheckRule[] ofEstimate() {
    return ofEstimate.toArray(CheckRule[]::new);
  }
}
