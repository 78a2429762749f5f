package org.dosetrim.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Settings;
import org.dosetrim.internal.inference.Assessment;
import org.dosetrim.internal.inference.Doubt;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Moment;
import org.dosetrim.internal.score.Scores;
import org.dosetrim.internal.score.Trimming;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Text;

/**
 * The one warning about the doses that are not ok: for each cause, where it holds and what to do.
 */
final class StatusWarning {
  private final PreparedData data;
  private final Inference inference;
  private final Estimand estimand;
  private final boolean trims;
  private final SmootherWords smoother;

  /** Advice that brings more subjects to a dose, with its comma. It may be empty. */
  private final String wider;

  private StatusWarning(PreparedData data, Inference inference, SmootherWords smoother) {
    this.data = data;
    this.inference = inference;
    estimand = inference.estimand();
    this.smoother = smoother;
    trims = Scores.base(estimand.settings()).trimming() != Trimming.NONE;
    wider = smoother.towardsMoreSubjects();
  }

  static Optional<String> of(PreparedData data, Inference inference, SmootherWords smoother) {
    return new StatusWarning(data, inference, smoother).text();
  }

  private Optional<String> text() {
    List<String> sentences = new ArrayList<>();
    Set<Doubt> doubts = EnumSet.copyOf(inference.doubts());
    doubts.remove(Doubt.NONE);
    if (inference.assessment().referenceIsSparse()) {
      // Advice on each dose would mislead, since only another reference can help.
      doubts.clear();
      sentences.add(
          Text.fill(
              "Fewer than %s subjects effectively inform the reference, %s, so every effect is sparse or has no_support. Set `reference` to a commoner dose.",
              Assessment.MIN_EFFECTIVE_SUBJECTS,
              data.layout.describe(Setting.REFERENCE.in(estimand.settings()))));
    }
    List<DoseEstimate> table = inference.table().doseEstimates();
    for (Doubt doubt : doubts) {
      int[] rows =
          IntStream.range(0, table.size())
              .filter(d -> inference.doubts().get(d) == doubt)
              .toArray();
      String where =
          Study.of(data.layout, 0).describe(Arrays.stream(rows).mapToObj(table::get).toList());
      sentences.add(explain(doubt, rows, where + " (status " + Text.name(doubt.status) + ")"));
    }
    return sentences.isEmpty() ? Optional.empty() : Optional.of(String.join(" ", sentences));
  }

  private String explain(Doubt doubt, int[] rows, String where) {
    Settings settings = estimand.settings();
    return switch (doubt) {
      case NO_THRESHOLD ->
          Text.fill(
              "No threshold trims as little as `trim` at %s: raise `trim`, %sor give a fixed `threshold`.",
              where,
              Setting.EPSILON.givenIn(settings) ? "use `softness` in place of `epsilon`, " : "");
      case NO_SUPPORT ->
          Arrays.stream(rows)
                  .allMatch(
                      row ->
                          inference.table().numbers("retained")[row] > Assessment.MIN_RETAINED
                              && inference.table().numbers("effective_n")[row] > 0)
              ? Text.fill(
                  "The doses received near %s give no estimate: %s%s `at` where the data are.",
                  where, wider, keep())
              : trims
                  ? Text.fill(
                      "No subject is retained at %s: lower %s, %sor keep `at` where the data are.",
                      where,
                      Setting.TRIM.givenIn(settings)
                          ? "`trim`, which takes all subjects with tied densities at once"
                          : "`threshold`",
                      wider)
                  : Text.fill(
                      "No subject received %s or one near it: %s%s `at` where the data are.",
                      where, wider, keep());
      case FEW_SUBJECTS ->
          Text.fill(
              "Fewer than %s subjects effectively inform %s, so distrust the interval: %s%s, or keep `at` where the data are.",
              Assessment.MIN_EFFECTIVE_SUBJECTS,
              where,
              wider,
              trims ? "trim more" : "use the trimmed estimator");
      case FEW_CLUSTERS ->
          Text.fill(
              "Fewer than %s clusters effectively inform %s, so the interval is too narrow: %s%s `at` where more clusters are.",
              Assessment.minEffectiveClusters(settings), where, wider, keep());
      case NO_RATIO ->
          Text.fill(
              "There is no ratio at %s, since the mean at that dose or at the reference is not positive, or for odds is not below 1. Use the `contrast` 'difference'.",
              where);
      case FEW_RETAINED ->
          Text.fill(
              "Under %s of the subjects are retained at %s, so the estimate describes almost nobody and rests on the far tails of the density. Lower `threshold`, or ask about doses that more subjects could have received.",
              Text.percent(Assessment.MIN_RETAINED), where);
      case HEAP, GAP, NONE_NEARBY, TOO_STIFF, JUMP -> smoother.explain(doubt, rows, where);
      case EXCESS_RETAINED ->
          Text.fill(
              "`retained` estimates a share, but is above %s at %s. The density fits badly there or the indicator is too sharp: check the summary, and widen `softness`.",
              Assessment.MAX_RETAINED, where);
      case IMPOSSIBLE_RISK ->
          Text.fill(
              "The outcome is binary, but an estimated risk leaves [0, 1] at %s. %s",
              where, causeOfOvershoot(rows));
      case LITTLE_WEIGHT ->
          Text.fill(
              "The outcomes seen near %s carry under %s of the weight that the density%s would give them, so the estimate rests on the outcome's model, whose error the interval leaves out. Keep `at` where outcomes were seen, or improve the treatment's model.",
              where,
              Text.percent(Assessment.MIN_WEIGHT),
              data.summary.missingOutcomes() > 0 ? " and the probability of being seen" : "");
      case FEW_EVENTS ->
          Text.fill(
              "A risk rests on fewer than %s events, or subjects without one, at %s, so distrust the standard error: %s%s `at` where there are more.",
              Assessment.MIN_EVENTS, where, wider, keep());
      case NONE -> throw new IllegalArgumentException();
    };
  }

  private String keep() {
    return wider.isEmpty() ? "keep" : "or keep";
  }

  /** With the right density, the weights on the outcomes have the same mean as den. */
  private String causeOfOvershoot(int[] rows) {
    double ratio =
        Arrays.stream(rows)
            .mapToDouble(
                row ->
                    inference.means(row).of(Moment.OUTCOME_WEIGHT)
                        / inference.table().numbers("retained")[row])
            .max()
            .orElseThrow();
    return ratio > 1.25
        ? Text.fill(
            "The density is too low there, so the correction for the outcome model's errors is up to %s times too large. Improve the treatment's model, or keep `at` away from the ends of the doses.",
            ratio)
        : "The risk there is near its bound, and the correction for the outcome model's errors is not bounded. Read the estimate as close to the bound; a better `outcome_learner` needs less correction.";
  }
}
