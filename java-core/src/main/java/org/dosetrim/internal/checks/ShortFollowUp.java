package org.dosetrim.internal.checks;

import org.dosetrim.Status;

/** Nobody who was followed to the horizon stands for many of a row's subjects. */
@Code(name = "short_follow_up", topic = "follow-up", status = Status.SPARSE)
record ShortFollowUp(Evidence of) implements CheckRule {
  private static final double LEAST = 0.9;

  /** The weights must fall short by this many standard errors. */
  private static final double CLEAR = 2;

  @Override
  public void check(Notices out) {
    boolean possible =
        of.data.layout.notes().notices().stream()
            .anyMatch(each -> each.code().equals("seldom_followed"));
    out.warnIf(
        possible && out.flag(row -> row.relativeWeightAtMost(CLEAR) < LEAST),
        "Too few were followed to the `horizon` for {where}: the known outcomes stand for under {least:percent} of the subjects, and the outcome's model for the rest. Choose an earlier `horizon`.",
        LEAST);
  }
}
