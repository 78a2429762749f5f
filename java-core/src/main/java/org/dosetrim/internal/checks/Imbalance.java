package org.dosetrim.internal.checks;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Smoother;
import org.dosetrim.Status;
import org.dosetrim.internal.diagnostics.Balance;
import org.dosetrim.internal.math.StudentT;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.result.Estimation;
import org.dosetrim.internal.settings.Setting;

/**
 * Covariates whose imbalance, at a dose that is ok or at its reference, is large and more than
 * chance.
 */
@Code(name = "imbalance", topic = "balance")
public record Imbalance(Estimation estimation) implements CheckRule {
  /** The usual bound on a standardised difference. */
  private static final double TOLERATED = 0.1;

  /** The usual bound for trusting an outcome's model with the rest. Less is only noted. */
  private static final double LARGE = 0.25;

  /** The level of the test, over all covariates and doses. */
  private static final double ALPHA = 0.01;

  @Override
  public void check(Notices out) {
    List<DoseEstimate> rows = estimation.stored().rows();
    if (estimation.data().layout.covariates().isEmpty()
        || rows.stream().noneMatch(row -> row.status() == Status.OK)) {
      return;
    }
    List<Balance.Difference> tested =
        Balance.withReference(estimation).stream()
            .filter(each -> each.stdError() > 0 && subjects(each, rows) > 0)
            .toList();
    // A weighted mean of a few subjects has heavier tails than the normal.
    List<Balance.Difference> flagged =
        tested.stream()
            .filter(each -> Math.abs(each.after()) > TOLERATED)
            .filter(
                each ->
                    StudentT.twoSidedTail(each.after() / each.stdError(), subjects(each, rows) / 2)
                        < ALPHA / tested.size())
            .sorted(Comparator.comparingDouble(each -> -Math.abs(each.after())))
            .toList();
    if (flagged.isEmpty()) {
      out.add(
          Notice.Level.OK,
          "after weighting, no covariate differs by both more than {tolerated} standard deviations and more than chance.",
          TOLERATED);
      return;
    }
    Balance.Difference worst = flagged.get(0);
    out.add(
        Math.abs(worst.after()) > LARGE ? Notice.Level.WARNING : Notice.Level.NOTE,
        "weighting leaves {columns:quoted} out of balance, by up to {difference:fixed} standard deviations at dose {dose}. The estimates then lean on the outcome's model. Improve the `treatment_learner`%s.",
        flagged.stream().map(Balance.Difference::covariate).distinct().toList(),
        Math.abs(worst.after()),
        estimation
            .stored()
            .about()
            .study()
            .describe(worst.dose(), estimation.estimand().groups().label(worst.key().group())),
        otherCure());
  }

  /** It is 0 where no row that is ok rests on it. A spline's row draws on more than are near. */
  private double subjects(Balance.Difference difference, List<DoseEstimate> rows) {
    boolean reference =
        Objects.equals(Setting.REFERENCE.in(estimation.estimand().settings()), difference.dose());
    int doses = estimation.stored().doses();
    List<DoseEstimate> ofGroup =
        rows.subList(difference.key().group() * doses, (difference.key().group() + 1) * doses);
    return (reference ? ofGroup : List.of(ofGroup.get(difference.key().dose())))
        .stream()
            .filter(row -> row.status() == Status.OK)
            .mapToDouble(row -> Math.min(row.effectiveN(), difference.effectiveN()))
            .max()
            .orElse(0);
  }

  /** The spline's weights assume a normal shape, which no learner can change. */
  private String otherCure() {
    if (Setting.SMOOTHER.in(estimation.estimand().settings()) == Smoother.KERNEL) {
      return "";
    }
    return estimation.data().summary.manyTies()
        ? ", or cut the dose into a few levels, whose probabilities are fitted freely"
        : ", or set `smoother` to 'kernel', whose weights follow the density's own shape";
  }
}
