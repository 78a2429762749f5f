package org.dosetrim.internal.crossfit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.dosetrim.internal.data.DataSummary;
import org.dosetrim.internal.data.DoseSpace;
import org.dosetrim.internal.data.FitNotes;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.text.Text;

/**
 * Everything that R and Python need to fit their learners, checked before any learner runs.
 *
 * @param frame the rows of the user's data that are used
 * @param doseColumns see {@link Recipe#doseColumns}
 */
public record CrossFitPlan(
    Frame frame,
    Layout layout,
    Folds folds,
    Covariates covariates,
    Map<String, DoubleUnaryOperator> doseColumns,
    List<Step> steps,
    List<String> warnings) {
  private static final int FEW_EVENTS = 30;

  public static CrossFitPlan of(Frame given, CrossFitOptions options) {
    Recipe recipe = Recipe.of(options.type());
    List<String> warnings = new ArrayList<>();
    given.checkValues(recipe);
    Frame frame =
        given.select(given.completeRows(options.missing() == CrossFitOptions.Missing.DROP));
    if (frame.rows() < given.rows()) {
      warnings.add(droppedWarning(given.rows(), frame.rows(), given.missingCounts()));
    }
    boolean binary = checkOutcome(frame, options.type(), warnings);
    DoseSpace space = recipe.space(frame, options.grid(), warnings);

    double[] outcomes = frame.outcome().values();
    int[] strata = recipe.strata(frame.treatment());
    Arrays.setAll(strata, row -> 2 * strata[row] + (binary ? (int) outcomes[row] : 0));
    Folds folds = Folds.assign(frame, strata, options.folds(), options.seed());
    Covariates covariates = Covariates.encode(frame, folds, warnings);
    warnings.addAll(SuspectColumns.warnings(frame));
    Set<Part> parts = new HashSet<>(Part.with(recipe.densityParts(), Part.MU, Part.FOLD));
    parts.addAll(frame.parts().keySet());
    if (!covariates.names().isEmpty()) {
      parts.add(Part.COVARIATES);
    }
    FitNotes notes = new FitNotes(frame.covariates().stream().map(Variable::name).toList(), null);
    Layout layout =
        new Layout(
            space,
            options.shape(),
            parts,
            covariates.names(),
            frame.treatment().name(),
            frame.outcome().name(),
            notes);
    recipe.checkFolds(frame.treatment(), folds, layout, warnings);

    double[] weights = frame.learnerWeights();
    List<Step> steps =
        new ArrayList<>(recipe.densitySteps(frame.treatment(), weights, options.multinomial()));
    Step.Family family = binary ? Step.Family.BINOMIAL : Step.Family.GAUSSIAN;
    steps.add(
        new Step(Part.MU.label(), "outcome", family, outcomes, weights, null, Step.PredictAt.GRID));
    return new CrossFitPlan(
        frame, layout, folds, covariates, recipe.doseColumns(layout), steps, warnings);
  }

  /** Names the columns that lack the most values first. */
  public static String droppedWarning(long rows, long kept, Map<String, Long> missing) {
    List<String> columns =
        missing.keySet().stream()
            .filter(name -> missing.get(name) > 0)
            .sorted(Comparator.comparing(name -> -missing.get(name)))
            .map(name -> Text.fill("'%s' (%s)", name, missing.get(name)))
            .toList();
    return Text.fill(
        "Dropped %s with missing values, in %s; %s remain.",
        Text.count(rows - kept, "row"), columns, kept);
  }

  /** Refuses doses and outcomes that do not vary enough, and says whether the outcome is binary. */
  private static boolean checkOutcome(Frame frame, DoseSpace.Type type, List<String> warnings) {
    Variable outcome = frame.outcome();
    DataSummary summary = new DataSummary();
    for (int row = 0; row < frame.rows(); row++) {
      summary.add(frame.treatment().values()[row], outcome.values()[row], frame.weight(row));
    }
    summary.check(frame.treatment().title(), type);
    summary.zeroWeightWarning().ifPresent(warnings::add);
    if (summary.outcomes.min() == summary.outcomes.max()) {
      throw Text.error(
          "%s is constant over all %s rows, so it cannot be the `outcome`.",
          outcome.title(), frame.rows());
    }
    if (outcome.kind() != Variable.Kind.NUMBER) {
      warnings.add(
          Text.fill(
              "%s has two labels: '%s' counts as 1 and '%s' as 0.",
              outcome.title(), outcome.labels().get(1), outcome.labels().get(0)));
    }
    long ones = Arrays.stream(outcome.values()).filter(value -> value == 1).count();
    long rarer = Math.min(ones, frame.rows() - ones);
    if (summary.binaryOutcome() && rarer < Math.max(FEW_EVENTS, 0.02 * frame.rows())) {
      warnings.add(
          Text.fill(
              "%s is a rare outcome, with %s. The intervals may be too narrow at doses with few events.",
              outcome.title(), Text.count(rarer, "event")));
    }
    return summary.binaryOutcome();
  }
}
