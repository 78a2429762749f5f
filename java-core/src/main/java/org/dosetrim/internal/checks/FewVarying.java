package org.dosetrim.internal.checks;

import org.dosetrim.Interval;
import org.dosetrim.Status;
import org.dosetrim.internal.inference.Events;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.SmallCells;

/** A trend weighs each subject by their dose's squared deviation, which a few can dominate. */
@Code(name = "few_varying", topic = "sparse doses", status = Status.SPARSE)
record FewVarying(Evidence of) implements CheckRule {
  /**
   * The degrees of freedom of a t interval allow for few units, unless one holds about two thirds.
   */
  private static final double FEWEST_FOR_T = 2.5;

  private static final double FEWEST_FOR_NORMAL = 15;

  @Override
  public void check(Notices out) {
    String unit = of.data.model.design().clustered() ? "cluster" : "subject";
    out.warnIf(
        out.flag(row -> row.effectiveUnits() < FEWEST_FOR_T),
        "One or two %ss hold most of the variation in the dose, so distrust {where}. Check their doses, and estimate again without them.",
        unit);
    out.warnIf(
        out.flag(row -> SmallCells.isFew(row.effectiveN())),
        "Fewer than {fewest} subjects effectively hold the variation in the dose, so distrust {where}. Check their doses.",
        SmallCells.FEWEST);
    out.warnIf(
        Setting.INTERVAL.in(of.settings) != Interval.T
            && out.flag(row -> row.effectiveUnits() < FEWEST_FOR_NORMAL),
        "Fewer than {fewest} %ss effectively hold the variation in the dose, so the interval of {where} is too narrow. Set `interval` to 't'.",
        FEWEST_FOR_NORMAL,
        unit);
    out.warnIf(
        of.data.outcome().bounded()
            && out.flag(
                row ->
                    new Events(row.effectiveN(), of.data.outcome().asRisk(row.meanNearby())).count()
                        < Events.FEWEST),
        "There are effectively fewer than {fewest} events, or subjects without one, so distrust {where}.",
        Events.FEWEST);
  }
}
