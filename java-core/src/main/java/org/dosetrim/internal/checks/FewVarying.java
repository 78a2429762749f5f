package org.dosetrim.internal.checks;

import org.dosetrim.DoseScale;
import org.dosetrim.Interval;
import org.dosetrim.Status;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.inference.Events;
import org.dosetrim.internal.settings.Setting;

/** A trend weighs each subject by their dose's squared deviation, which a few can dominate. */
@Code(name = "few_varying", topic = "sparse doses", status = Status.SPARSE)
record FewVarying(Evidence of) implements CheckRule {
  /** Squares are unequal weights: this many is about 25 subjects with normal doses. */
  private static final int FEWEST = 8;

  @Override
  public void check(Notices out) {
    boolean canLog =
        of.estimand.space().scale() == DoseScale.LINEAR
            && of.estimand.space().type() == DoseSpace.Type.CONTINUOUS
            && of.data.summary.doses.min() > 0;
    out.warnIf(
        out.flag(row -> row.effectiveN() < FEWEST),
        "Fewer than {fewest} subjects effectively hold the variation in the dose, so distrust {where}.%s",
        FEWEST,
        canLog ? " If a few doses are far above the rest, set `dose_scale` to 'log'." : "");
    int clusters = FewClusters.fewest(of.settings);
    out.warnIf(
        of.data.model.design().clustered() && out.flag(row -> row.effectiveClusters() < clusters),
        "Fewer than {fewest} clusters effectively hold the variation in the dose, so distrust {where}.%s",
        clusters,
        Setting.INTERVAL.in(of.settings) == Interval.T
            ? ""
            : " Set `interval` to 't', which needs fewer.");
    out.warnIf(
        of.data.summary.binaryOutcome()
            && out.flag(
                row -> new Events(row.effectiveN(), row.meanNearby()).count() < Events.FEWEST),
        "There are effectively fewer than {fewest} events, or subjects without one, so distrust {where}.",
        Events.FEWEST);
  }
}
