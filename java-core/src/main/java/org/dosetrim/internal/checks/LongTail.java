package org.dosetrim.internal.checks;

import org.dosetrim.DoseScale;
import org.dosetrim.internal.crossfit.CrossFitPlan;
import org.dosetrim.internal.crossfit.DoseKind;
import org.dosetrim.internal.doses.DiscreteDoses;
import org.dosetrim.internal.doses.DoseSpace;

/** One kernel cannot suit a skewed dose. A fair tail is let be once the user has chosen a scale. */
@Code(name = "long_tail", topic = "the inputs")
record LongTail(CrossFitPlan plan, boolean scaleChosen) implements CheckRule {
  private static final double HEAVY = 3;

  @Override
  public void check(Notices out) {
    DoseSpace space = plan.layout.space();
    double[] doses = WildDose.tame(plan);
    double skewness = DoseKind.skewness(doses);
    boolean linear = space.scale() == DoseScale.LINEAR;
    boolean suitsLog = linear && DoseKind.suitsLog(doses) && plan.summary.doses.min() > 0;
    out.warnIf(
        !(space instanceof DiscreteDoses)
            && (Math.abs(skewness) >= HEAVY || (suitsLog && !scaleChosen)),
        "Column {column:quoted} has a long tail: its skewness%s is {skewness:fixed}. One kernel cannot suit both its crowded doses and its sparse ones, so effects there are flattened. Set %s.",
        plan.layout.treatmentName(),
        linear ? "" : " on the log scale",
        skewness,
        suitsLog
            ? "`dose_scale` to 'log'"
            : linear && DoseKind.hasMassAtZero(doses)
                ? "`treatment_type` to 'semicontinuous' and `dose_scale` to 'log'"
                : "`smoother` to 'spline'");
  }
}
