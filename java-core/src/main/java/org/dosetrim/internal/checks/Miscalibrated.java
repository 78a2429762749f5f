package org.dosetrim.internal.checks;

import org.dosetrim.Smoother;
import org.dosetrim.internal.diagnostics.FitSums;
import org.dosetrim.internal.levels.Heaps;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.result.Estimation;
import org.dosetrim.internal.settings.Setting;

/** Whether the doses fall where their fitted density says that they should. */
@Code(name = "miscalibrated", topic = "calibration")
public record Miscalibrated(Estimation estimation, FitSums sums) implements CheckRule {
  /** Errors up to this, beyond those of sampling, are too small to act on. */
  private static final double TOLERATED = 0.02;

  /** For each of nine gaps, which makes about 0.01 for the largest. */
  private static final double ALPHA = 0.001;

  @Override
  public void check(Notices out) {
    boolean kernel = Setting.SMOOTHER.in(estimation.estimand().settings()) == Smoother.KERNEL;
    Heaps heaps = kernel ? Heaps.of(estimation.data(), Groups.NONE) : Heaps.NONE;
    if (!heaps.cells().isEmpty()) {
      out.warn(
          "the density is not calibrated, since {share:percent} of the doses are tied at {heaps} and no density has ties. Distrust the doses near them.",
          heaps.share(),
          heaps.doses(estimation.data().layout.space()));
      return;
    }
    boolean calibrated = !(sums.largestGap() > TOLERATED + sums.gapByChance(ALPHA));
    out.add(
        calibrated ? Notice.Level.OK : Notice.Level.WARNING,
        "the density %s Predicted and observed shares differ by at most {gap:percent}."
            + (sums.discrete
                ? ""
                : " The predicted central 80% holds {central:percent} of the doses.")
            + (calibrated
                ? ""
                : " Distrust the intervals until the treatment's model is improved."),
        calibrated ? "looks calibrated." : "is not calibrated.",
        sums.largestGap(),
        sums.centralShare());
  }
}
