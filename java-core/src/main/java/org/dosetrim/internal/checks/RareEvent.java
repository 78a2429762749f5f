package org.dosetrim.internal.checks;

import org.dosetrim.internal.censoring.Ending;
import org.dosetrim.internal.censoring.FollowUpNotes;

/** The whole study has too few events to show how their hazard depends on anything. */
@Code(name = "rare_event", topic = "follow-up")
record RareEvent(FollowUpNotes followUp) implements CheckRule {
  private static final int FEWEST = 20;

  @Override
  public void check(Notices out) {
    out.warnIf(
        followUp.count(Ending.EVENT) < FEWEST,
        "With only {events:event} by the `horizon`, the data say little of any dose. Choose a later `horizon`, if follow-up allows.",
        followUp.count(Ending.EVENT));
  }
}
