package org.dosetrim.internal.checks;

import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.dosetrim.DoseScale;
import org.dosetrim.Status;
import org.dosetrim.internal.engine.SettingsCheck;
import org.dosetrim.internal.inference.Row;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;

/** A kernel's {@link SmoothingBias} is a standard error or more. */
@Code(name = "oversmoothed", topic = "smoothing")
record Oversmoothed(Evidence of) implements CheckRule {
  /** A shift of this many standard errors in the model needs no support from the residuals. */
  private static final double CLEAR = 2;

  @Override
  public void check(Notices out) {
    // Without debias the interval is for the smoothed value, and is right for that.
    boolean debiased = Setting.DEBIAS.in(of.settings);
    boolean possible =
        SettingsCheck.takesSignedWeights(of.settings) && !Setting.TRIM.givenIn(of.settings);
    String needs = possible ? "" : ", with the trimmed estimator and a fixed `threshold`";
    out.warnIf(
        out.flag(debiased ? Status.MISFIT : Status.OK, this::holds),
        "Smoothing over doses moves the estimate by about a standard error or more at "
            + (debiased ? "{where}" : "{doses:doses}")
            + ", so the interval may miss the value at the dose itself. %s `bandwidth`.",
        debiased ? "Narrow" : "Set `debias` to true" + needs + ", or narrow");
  }

  boolean holds(Row row) {
    double stdError = of.estimates.spread(row.key().index());
    if (of.kernel == null || !(stdError > 0)) {
      return false;
    }
    int group = row.key().group();
    int dose = row.key().dose();
    int last = of.doses.length - 1;
    boolean perLog =
        of.estimand.target() == Target.SLOPE && of.estimand.space().scale() == DoseScale.LOG;
    double own = row.slopesInMeans()[0] / (perLog ? row.dose() : 1);
    double other = of.effect ? row.slopesInMeans()[1] : 0;
    ToDoubleFunction<IntToDoubleFunction> moved =
        shift ->
            own * shift.applyAsDouble(dose) + (other == 0 ? 0 : other * shift.applyAsDouble(last));
    double inModel = moved.applyAsDouble(d -> of.bias().inModel(group, d));
    double whole = inModel + moved.applyAsDouble(d -> of.bias().inResiduals(group, d));
    return Math.abs(inModel) >= CLEAR * stdError
        || Math.abs(whole) >= Math.max(stdError, of.bias().noise(group, dose, own, other));
  }
}
