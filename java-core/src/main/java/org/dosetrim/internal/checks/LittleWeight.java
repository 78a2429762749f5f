package org.dosetrim.internal.checks;

import org.dosetrim.Status;
import org.dosetrim.internal.text.Text;

/** The weights leave most of the outcome model's error uncorrected. */
@Code(name = "little_weight", topic = "sparse doses", status = Status.SPARSE)
record LittleWeight(Evidence of) implements CheckRule {
  private static final double LEAST = 0.5;

  @Override
  public void check(Notices out) {
    out.warnIf(
        out.flag(row -> row.least(row::relativeWeight) < LEAST),
        "The outcomes seen near {where} carry under {least:percent} of the weight that the density%s would give them, so the estimate rests on the outcome's model, whose error the interval leaves out. %s `at` where outcomes were seen, or improve the treatment's model.",
        LEAST,
        of.someUnseen() ? " and the probability of being seen" : "",
        Text.capitalised(of.data.outcome().seeMoreOr() + "keep"));
  }
}
