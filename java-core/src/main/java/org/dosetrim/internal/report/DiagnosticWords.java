package org.dosetrim.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Status;
import org.dosetrim.internal.checks.CheckRule;
import org.dosetrim.internal.checks.Imbalance;
import org.dosetrim.internal.checks.Miscalibrated;
import org.dosetrim.internal.diagnostics.FitSums;
import org.dosetrim.internal.diagnostics.Profile;
import org.dosetrim.internal.diagnostics.RareColumns;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.result.Estimation;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.score.Scores;
import org.dosetrim.internal.score.Trimming;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.text.Text;

/** The paragraphs of a summary that need the nuisances. */
public final class DiagnosticWords {
  private DiagnosticWords() {}

  public static List<String> paragraphs(Estimation estimation) {
    PreparedData data = estimation.data();
    FitSums sums = FitSums.of(estimation);
    List<String> paragraphs = new ArrayList<>();
    largestShift(estimation).ifPresent(text -> paragraphs.add("How the retained differ: " + text));
    paragraphs.add(
        Text.fill(
            "How well the learners did%s: R-squared is %s.",
            data.layout.has(Part.FOLD)
                ? " out of fold"
                : ", if their predictions were made out of fold",
            Text.and(
                sums.learners(data).stream()
                    .map(each -> Text.fixed(each.rSquared()) + " for " + each.target())
                    .toList())));
    if (estimation.estimand().target().byDose()) {
      CheckRule.run(new Miscalibrated(estimation, sums), Imbalance.reviewing(estimation))
          .forEach(
              notice ->
                  paragraphs.add(
                      Text.capitalised(notice.topic())
                          + ": "
                          + notice.labelled(data.labels).text()));
    }
    return paragraphs;
  }

  /** Empty where there are no covariates, or nobody is trimmed. */
  public static Optional<String> largestShift(Estimation estimation) {
    if (estimation.data().layout.covariates().isEmpty()
        || !estimation.estimand().target().byDose()
        || Scores.base(estimation.estimand().settings()).trimming() == Trimming.NONE) {
      return Optional.empty();
    }
    Columns profile = Profile.of(estimation);
    StoredResult stored = estimation.stored();
    List<DoseEstimate> rows = stored.rows();
    double[] shifts = profile.numbers("retained_difference");
    boolean anyOk = rows.stream().anyMatch(row -> row.status() == Status.OK);
    List<String> names = profile.text("covariate");
    List<String> rare = RareColumns.of(estimation.data()).names();
    return IntStream.range(0, shifts.length)
        .filter(row -> Math.abs(shifts[row]) > 0 && !rare.contains(names.get(row)))
        .filter(row -> stored.mayShow(rows.get(row % rows.size())))
        .filter(row -> !anyOk || rows.get(row % rows.size()).status() == Status.OK)
        .boxed()
        .max(Comparator.comparingDouble(row -> Math.abs(shifts[row])))
        .map(
            row ->
                Text.fill(
                    "most in %s. At dose %s its mean is %s among the retained and %s among everyone, a difference of %s standard deviations.",
                    estimation.data().labels.of(names.get(row)),
                    stored.about().study().describe(rows.get(row % rows.size())),
                    profile.numbers("mean_retained")[row],
                    profile.numbers("mean_everyone")[row],
                    Text.fixed(shifts[row])));
  }
}
