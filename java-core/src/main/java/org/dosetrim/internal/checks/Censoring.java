package org.dosetrim.internal.checks;

import org.dosetrim.internal.censoring.Ending;
import org.dosetrim.internal.censoring.FollowUpNotes;

/** What keeping subjects who were censored assumes. */
@Code(name = "censoring", topic = "follow-up")
record Censoring(FollowUpNotes followUp) implements CheckRule {
  @Override
  public void check(Notices out) {
    out.noteIf(
        followUp.count(Ending.CENSORED) > 0,
        "Censored before the horizon: {censored} of {subjects}. Similar subjects who were followed for longer stand for them, which assumes that %s.",
        followUp.count(Ending.CENSORED),
        followUp.subjects(),
        FollowUpNotes.ASSUMPTION);
  }
}
