package org.dosetrim.internal.checks;

import org.dosetrim.internal.censoring.Ending;
import org.dosetrim.internal.censoring.FollowUpNotes;

/** Censoring has left few to show what happens late in follow-up. */
@Code(name = "few_followed", topic = "follow-up")
record FewFollowed(FollowUpNotes followUp) implements CheckRule {
  @Override
  public void check(Notices out) {
    long followed = followUp.count(Ending.FOLLOWED);
    out.warnIf(
        followed < FewSubjects.FEWEST && followUp.count(Ending.CENSORED) > followed,
        "Follow-up reaches the `horizon` for {followed:subject}, and {censored} were censored before it, so the last part of the estimate rests on few. Choose an earlier `horizon`.",
        followed,
        followUp.count(Ending.CENSORED));
  }
}
