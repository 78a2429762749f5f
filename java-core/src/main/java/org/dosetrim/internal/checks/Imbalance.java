package org.dosetrim.internal.checks;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Smoother;
import org.dosetrim.Status;
import org.dosetrim.internal.diagnostics.Balance;
import org.dosetrim.internal.diagnostics.Balance.Difference;
import org.dosetrim.internal.math.StudentT;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.result.Estimation;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.table.RowKey;

/**
 * Covariates, squares and products that weighting leaves out of balance by more than chance, at a
 * dose that is ok or at its reference. An estimate flags the rows where that is large. A review of
 * the rows that are left notes the rest.
 *
 * @param subjects those who effectively inform a row, or 0 if it is not ok
 */
@Code(name = Imbalance.CODE, topic = "balance", status = Status.UNADJUSTED)
public record Imbalance(
    PreparedData data, Estimand estimand, ToDoubleFunction<RowKey> subjects, boolean flags)
    implements CheckRule {
  static final String CODE = "imbalance";

  /** The usual bound on a standardised difference. */
  private static final double TOLERATED = 0.1;

  /** The usual bound for trusting an outcome's model with the rest. */
  private static final double LARGE = 0.25;

  /** The level of the test, over all terms and doses. */
  private static final double ALPHA = 0.01;

  static Imbalance flagging(Evidence of) {
    return new Imbalance(
        of.data,
        of.estimand,
        key -> key.in(of.statuses) == Status.OK ? key.in(of.inference.rows()).effectiveN() : 0,
        true);
  }

  /** It says nothing where the estimate has spoken of its own balance. */
  public static Imbalance reviewing(Estimation estimation) {
    List<DoseEstimate> rows = estimation.stored().rows();
    boolean said =
        estimation.stored().about().notices().stream().anyMatch(each -> each.code().equals(CODE));
    return new Imbalance(
        estimation.data(),
        estimation.estimand(),
        key -> !said && key.in(rows).status() == Status.OK ? key.in(rows).effectiveN() : 0,
        false);
  }

  @Override
  public void check(Notices out) {
    if (data.layout.covariates().isEmpty()
        || estimand.keys().stream().allMatch(key -> subjects.applyAsDouble(key) == 0)) {
      return;
    }
    List<Difference> found = beyondChance(flags ? LARGE : TOLERATED);
    if (found.isEmpty()) {
      if (!flags) {
        out.add(
            Notice.Level.OK,
            "after weighting, no covariate, square or product differs by both more than {tolerated} standard deviations and more than chance.",
            TOLERATED);
      }
      return;
    }
    Difference worst = found.get(0);
    String template =
        "weighting leaves {columns:quoted} out of balance, by up to {difference:fixed} standard deviations at dose {dose}. The estimates then lean on the outcome's model%s. Improve the `treatment_learner`%s.";
    Object[] values = {
      found.stream().map(Difference::covariate).distinct().toList(),
      Math.abs(worst.after()),
      Study.of(data).describe(worst.dose(), estimand.groups().label(worst.key().group())),
      otherCure()
    };
    if (flags) {
      out.flag(row -> found.stream().anyMatch(each -> restsOn(row.key(), each)));
      out.warn(template.replaceFirst("%s", ", so distrust {where}").replaceFirst("w", "W"), values);
    } else {
      out.add(Notice.Level.NOTE, template.replaceFirst("%s", ""), values);
    }
  }

  /** The largest comes first. */
  private List<Difference> beyondChance(double least) {
    List<Difference> tested =
        Balance.withProducts(data, estimand).stream()
            .filter(each -> each.stdError() > 0 && subjectsBehind(each) > 0)
            .toList();
    long cells = tested.stream().map(Difference::key).distinct().count();
    int covariates = data.layout.covariates().size();
    // A weighted mean of a few subjects has heavier tails than the normal.
    return tested.stream()
        .filter(each -> Math.abs(each.after()) > least)
        .filter(
            each ->
                StudentT.twoSidedTail(each.after() / each.stdError(), subjectsBehind(each) / 2)
                    < ALPHA / cells / (each.product() ? Balance.products(covariates) : covariates))
        .sorted(Comparator.comparingDouble(each -> -Math.abs(each.after())))
        .toList();
  }

  private boolean restsOn(RowKey row, Difference difference) {
    return row.group() == difference.key().group()
        && (row.dose() == difference.key().dose()
            || Objects.equals(Setting.REFERENCE.in(estimand.settings()), difference.dose()));
  }

  /** It is 0 where no row that is ok rests on it. A spline's row draws on more than are near. */
  private double subjectsBehind(Difference difference) {
    int doses = estimand.thresholds().length;
    RowKey own = difference.key();
    boolean reference =
        Objects.equals(Setting.REFERENCE.in(estimand.settings()), difference.dose());
    double most = 0;
    for (int dose = reference ? 0 : own.dose();
        dose <= (reference ? doses - 1 : own.dose());
        dose++) {
      most =
          Math.max(
              most,
              subjects.applyAsDouble(new RowKey(own.group() * doses + dose, own.group(), dose)));
    }
    return Math.min(most, difference.effectiveN());
  }

  /** The spline's weights assume a normal shape, which no learner can change. */
  private String otherCure() {
    if (Setting.SMOOTHER.in(estimand.settings()) == Smoother.KERNEL) {
      return "";
    }
    return data.summary.manyTies()
        ? ", or cut the dose into a few levels, whose probabilities are fitted freely"
        : ", or set `smoother` to 'kernel', whose weights follow the density's own shape";
  }
}
