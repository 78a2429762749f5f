package org.dosetrim.internal.checks;

import org.dosetrim.Status;

/** The share retained is further past 1 than noise can take it. */
@Code(name = "excess_retained", topic = "overlap", status = Status.IMPLAUSIBLE)
public record ExcessRetained() implements CheckRule {
  public static final double MOST = 1.2;

  @Override
  public void check(Notices out) {
    out.warnIf(
        out.flag(row -> row.retained() > MOST),
        "`retained` estimates a share, but is above {most} at {where}. The density fits badly there or the indicator is too sharp: check the summary, and widen `softness`.",
        MOST);
  }
}
