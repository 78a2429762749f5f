package org.dosetrim.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Status;
import org.dosetrim.Table;
import org.dosetrim.internal.data.Heap;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.math.StudentT;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.score.Scores;
import org.dosetrim.internal.score.Trimming;
import org.dosetrim.internal.text.Text;

/** How the retained differ, how well the nuisances predict, and whether weighting does its job. */
public final class Diagnostics {
  /** Calibration errors up to this, beyond those of sampling, are too small to act on. */
  private static final double TOLERATED_GAP = 0.02;

  /** Kolmogorov's statistic passes this over sqrt(n) with probability 0.01. */
  private static final double KOLMOGOROV = 1.63;

  /** The usual bound on a standardised difference. */
  public static final double TOLERATED_IMBALANCE = 0.1;

  /** The level of the test of balance, over all covariates and doses. */
  private static final double BALANCE_ALPHA = 0.01;

  /** Out of fold, a model that has found nothing has an R-squared a little below zero. */
  private static final double WORSE_THAN_THE_MEAN = -0.1;

  private final Estimation estimation;
  private final PreparedData data;
  private final List<DoseEstimate> rows;
  private final Study study;
  private final FitSums sums;

  public Diagnostics(Estimation estimation) {
    this.estimation = estimation;
    data = estimation.data();
    rows = estimation.findings().rows();
    study = estimation.findings().about().study();
    sums = data.runner.run(FitSums.pass(data.model, estimation.method().ownPlaces(data)));
  }

  /** The paragraphs of a summary that need the nuisances. */
  public List<String> paragraphs() {
    String fit =
        Text.fill(
            "How well the learners did%s: R-squared is %s.",
            data.layout.has(Part.FOLD)
                ? " out of fold"
                : ", if their predictions were made out of fold",
            Text.and(
                fits().stream()
                    .map(each -> Text.fixed(each.rSquared) + " for " + each.target)
                    .toList()));
    return Stream.of(
            largestShift().map(text -> "How the retained differ: " + text),
            Optional.of(fit),
            Optional.of("Calibration: " + calibration().message()),
            balance().map(check -> "Balance: " + check.message()))
        .flatMap(Optional::stream)
        .toList();
  }

  private record Fit(String learner, String target, double rSquared) {}

  private List<Fit> fits() {
    List<Fit> fits =
        new ArrayList<>(
            List.of(
                new Fit("outcome", study.outcomeName(), sums.outcome.rSquared()),
                new Fit("treatment", study.treatmentName(), sums.doseRSquared())));
    if (data.layout.has(Part.ZERO_PROBABILITY)) {
      fits.add(new Fit("zero", "a dose of 0", sums.zero.rSquared()));
    }
    if (data.summary.missingOutcomes() > 0) {
      fits.add(new Fit("missing", "a missing outcome", sums.missing.rSquared()));
    }
    return fits;
  }

  public List<Check> learners() {
    return fits().stream()
        .map(
            fit -> {
              boolean harmful = fit.rSquared < WORSE_THAN_THE_MEAN;
              return new Check(
                  fit.learner + " learner",
                  harmful ? Check.Level.WARNING : Check.Level.OK,
                  Text.fill(
                      "R-squared out of fold is %s for %s.%s",
                      Text.fixed(fit.rSquared),
                      fit.target,
                      harmful ? " That is worse than the plain mean: use a simpler learner." : ""));
            })
        .toList();
  }

  /** Empty where there are no covariates, or nobody is trimmed. */
  public Optional<String> largestShift() {
    if (data.layout.covariates().isEmpty()
        || Scores.base(estimation.estimand().settings()).trimming() == Trimming.NONE) {
      return Optional.empty();
    }
    Table profile = Profile.of(estimation);
    double[] shifts = profile.numbers("retained_difference");
    return IntStream.range(0, shifts.length)
        .filter(row -> Math.abs(shifts[row]) > 0)
        .boxed()
        .max(Comparator.comparingDouble(row -> Math.abs(shifts[row])))
        .map(
            row ->
                Text.fill(
                    "most in %s. At dose %s its mean is %s among the retained and %s among everyone, a difference of %s standard deviations.",
                    profile.text("covariate").get(row),
                    study.describe(rows.get(row % rows.size())),
                    profile.numbers("mean_retained")[row],
                    profile.numbers("mean_everyone")[row],
                    Text.fixed(shifts[row])));
  }

  public Check calibration() {
    List<Heap> heaps = estimation.method().unfittedHeaps(data);
    if (!heaps.isEmpty()) {
      return new Check(
          "calibration",
          Check.Level.WARNING,
          Text.fill(
              "the density is not calibrated, since %s and no density has ties. Distrust the doses near them.",
              Heap.describe(heaps, data.layout.space()::user)));
    }
    boolean calibrated =
        sums.largestGap() <= TOLERATED_GAP + KOLMOGOROV / Math.sqrt(sums.effectiveN());
    return new Check(
        "calibration",
        calibrated ? Check.Level.OK : Check.Level.WARNING,
        Text.fill(
            "the density %s%s Predicted and observed shares differ by at most %s.%s",
            calibrated ? "looks calibrated." : "is not calibrated.",
            sums.discrete
                ? ""
                : " The predicted central 80% holds "
                    + Text.percent(sums.centralShare())
                    + " of the doses.",
            Text.percent(sums.largestGap()),
            calibrated ? "" : " Distrust the intervals until the treatment's model is improved."));
  }

  /**
   * Names each covariate whose imbalance, at a dose that is ok, is both large and more than chance.
   */
  public Optional<Check> balance() {
    if (data.layout.covariates().isEmpty()
        || rows.stream().noneMatch(row -> row.status() == Status.OK)) {
      return Optional.empty();
    }
    Table balance = Balance.of(estimation);
    double[] after = balance.numbers("difference_after");
    double[] errors = balance.numbers("std_error");
    int[] tested =
        IntStream.range(0, after.length)
            .filter(i -> rows.get(i % rows.size()).status() == Status.OK && errors[i] > 0)
            .toArray();
    // A weighted mean of a few subjects has heavier tails than the normal. A spline's row draws on
    // many more subjects than are near its dose.
    double[] nearby = balance.numbers("effective_n");
    IntPredicate beyondChance =
        i -> {
          double size = Math.min(nearby[i], rows.get(i % rows.size()).effectiveN());
          return StudentT.twoSidedTail(after[i] / errors[i], size / 2)
              < BALANCE_ALPHA / tested.length;
        };
    List<Integer> flagged =
        Arrays.stream(tested)
            .filter(i -> Math.abs(after[i]) > TOLERATED_IMBALANCE)
            .filter(beyondChance)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -Math.abs(after[i])))
            .toList();
    if (flagged.isEmpty()) {
      return Optional.of(
          new Check(
              "balance",
              Check.Level.OK,
              "after weighting, no covariate differs by both more than 0.1 standard deviations and more than chance."));
    }
    List<String> names = balance.text("covariate");
    return Optional.of(
        new Check(
            "balance",
            Check.Level.WARNING,
            Text.fill(
                "weighting leaves %s out of balance, by up to %s standard deviations at dose %s. The estimates then lean on the outcome's model: improve the `treatment_learner`.",
                flagged.stream().map(i -> Text.quoted(names.get(i))).distinct().toList(),
                Text.fixed(Math.abs(after[flagged.get(0)])),
                study.describe(rows.get(flagged.get(0) % rows.size())))));
  }
}
