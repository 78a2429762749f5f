package org.dosetrim.internal.checks;

import java.util.Arrays;
import org.dosetrim.DoseScale;
import org.dosetrim.internal.crossfit.CrossFitPlan;
import org.dosetrim.internal.doses.DiscreteDoses;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.notice.Notice;

/** A dose lies so far from the rest that it may be an error of entry. */
@Code(name = "wild_dose", topic = "the inputs")
record WildDose(CrossFitPlan plan) implements CheckRule {
  private static final double WILD = 8;
  private static final double DISTORTING = 0.5;

  @Override
  public void check(Notices out) {
    MeanVariance all =
        MeanVariance.of(Arrays.stream(plan.withDensity).filter(Double::isFinite).toArray());
    double farthest = all.mean() - all.min() > all.max() - all.mean() ? all.min() : all.max();
    double deviations = Math.abs(farthest - all.mean()) / all.sd();
    if (plan.layout.space() instanceof DiscreteDoses || deviations < WILD) {
      return;
    }
    double widening = all.sd() / MeanVariance.of(tame(plan)).sd() - 1;
    out.add(
        widening > DISTORTING ? Notice.Level.WARNING : Notice.Level.NOTE,
        "Column {column:quoted} has a wild dose: {dose} lies {deviations} standard deviations %s the mean%s. Check that it is no error."
            + (widening > DISTORTING
                ? " Such doses widen the standard deviation by {widening:percent}, which distorts the default `threshold` and the smoothing: correct them, or leave their rows out."
                : ""),
        plan.layout.treatmentName(),
        plan.layout.space().user(farthest),
        Math.round(deviations),
        farthest < all.mean() ? "below" : "above",
        plan.layout.space().scale() == DoseScale.LOG ? " on the log scale" : "",
        widening);
  }

  /** The working doses that are not wild. */
  static double[] tame(CrossFitPlan plan) {
    double[] doses = Arrays.stream(plan.withDensity).filter(Double::isFinite).toArray();
    MeanVariance all = MeanVariance.of(doses);
    return Arrays.stream(doses)
        .filter(dose -> Math.abs(dose - all.mean()) < WILD * all.sd())
        .toArray();
  }
}
