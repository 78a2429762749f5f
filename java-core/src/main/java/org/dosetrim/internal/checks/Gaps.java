package org.dosetrim.internal.checks;

import java.util.Arrays;
import org.dosetrim.Status;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.levels.DoseCells;
import org.dosetrim.internal.score.Target;

/** A kernel falls between the few values of a dose, where nothing corrects the outcome's model. */
@Code(name = "gaps", topic = "tied doses", status = Status.HEAPED)
record Gaps(Evidence of) implements CheckRule {
  /** Across a gap of fewer standard deviations of the dose, any model is nearly straight. */
  private static final double COARSE = 0.3;

  /** The widest gap, in the kernel's standard deviations, at which it still sees several values. */
  private static final double WIDEST = 2;

  /** The same where an estimate needs the curve's shape inside the gap. */
  private static final double WIDEST_FOR_SHAPE = 0.8;

  @Override
  public void check(Notices out) {
    if (out.flag(
        row ->
            of.data.summary.manyTies() && of.atEitherDose(row, dose -> isInGap(of.doses[dose])))) {
      out.warn(
          "The dose takes few values, and the gaps between them are too wide for the kernel at {where}%s. No data correct the outcome's model in a gap. %s",
          of.effect ? " or at the `reference`" : "", of.cureForTies(false));
    }
  }

  private boolean isInGap(double dose) {
    double rounding = 1e-9 * of.data.doseUnit();
    double[] away =
        DoseCells.of(of.data).cells().stream().mapToDouble(cell -> cell.mean() - dose).toArray();
    double below = -Arrays.stream(away).filter(each -> each < -rounding).max().orElse(0);
    double above = Arrays.stream(away).filter(each -> each > rounding).min().orElse(0);
    boolean received = Arrays.stream(away).anyMatch(each -> Math.abs(each) <= rounding);
    double gap = received ? Math.max(below, above) : below + above;
    boolean coarse = gap > COARSE * of.data.doseUnit();
    boolean slope = of.estimand.target() == Target.SLOPE;
    double widest =
        coarse && (slope || (of.kernel.debias() && !received)) ? WIDEST_FOR_SHAPE : WIDEST;
    return (coarse || slope) && dose != DoseSpace.ZERO && gap > widest * of.kernel.deviation();
  }
}
