package org.dosetrim.internal.checks;

import org.dosetrim.Status;

/** The estimate divides by a share near zero. */
@Code(name = "few_retained", topic = "sparse doses", status = Status.SPARSE)
public record FewRetained() implements CheckRule {
  public static final double LEAST = 0.02;

  @Override
  public void check(Notices out) {
    out.warnIf(
        out.flag(row -> row.retained() < LEAST),
        "Under {least:percent} of the subjects are retained at {where}, so the estimate describes almost nobody and rests on the far tails of the density. Lower `threshold`, or ask about doses that more subjects could have received.",
        LEAST);
  }
}
