package org.dosetrim.internal.checks;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dosetrim.internal.crossfit.CrossFitOptions;
import org.dosetrim.internal.crossfit.CrossFitPlan;
import org.dosetrim.internal.crossfit.Frame;
import org.dosetrim.internal.crossfit.Recipe;
import org.dosetrim.internal.crossfit.Variable;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.panel.Category;

/** The rules that a cross-fit runs before its learners, and after them. */
public final class FitChecks {
  private FitChecks() {}

  public static List<Notice> ofPlan(CrossFitPlan plan, CrossFitOptions options) {
    Frame given = plan.given;
    Frame frame = plan.frame;
    Map<String, Long> missing = new LinkedHashMap<>(plan.subset.missing());
    long offered = given.rows() + missing.values().stream().mapToLong(rows -> rows).sum();
    missing.putAll(given.missingCounts(options.missing()));
    int keepable = given.usableRows(CrossFitOptions.Missing.KEEP, false).length;
    List<CheckRule> rules = new ArrayList<>();
    int singletons = plan.panel.singletons().length;
    rules.add(new DroppedRows(offered, frame.rows() + singletons, missing, keepable));
    rules.add(new GroupedData(options.groupedBy()));
    rules.addAll(List.of(new Promoted(plan.panel), new Singletons(singletons, frame.rows())));
    rules.addAll(List.of(new UnitCategory(plan.panel), new UnitDummies(plan.panel)));
    frame.fixedEffects().stream()
        .filter(
            effect ->
                frame.covariates().stream().noneMatch(kept -> kept.name().equals(effect.name())))
        .forEach(effect -> rules.add(new DirtyLabels(effect.name(), effect.labels())));
    rules.addAll(List.of(new ZeroWeights(plan.summary), new RepeatedRows(frame)));
    rules.addAll(List.of(new WildDose(plan), new LongTail(plan, options.scaleChosen())));
    rules.addAll(List.of(new NumeralLabels(frame.treatment()), new RareCategories(plan)));
    OutcomeFitChecks ofOutcome = OutcomeFitChecks.ofData(plan, options);
    rules.addAll(ofOutcome.rules());
    rules.add(new ConstantCovariates(frame, plan.draws.get(0)));
    for (Variable covariate : frame.covariates()) {
      // In data that are sorted by the outcome, a row number determines it too.
      CheckRule rowNumber = new RowNumber(covariate);
      boolean numbered = !rowNumber.notices().isEmpty();
      rules.addAll(numbered ? List.of(rowNumber) : ofOutcome.rulesFor(covariate));
      rules.add(new UnitCode(plan.panel, covariate));
    }
    for (Variable each : frame.modelled()) {
      rules.add(
          new MissingCodes(
              each,
              frame.covariates().contains(each)
                  ? MissingCodes.Part.COVARIATE
                  : MissingCodes.Part.DOSE_OR_OUTCOME));
      rules.add(new DirtyLabels(each.name(), each.labels()));
    }
    return CheckRule.run(rules.toArray(CheckRule[]::new));
  }

  /** Of the columns that the dose and the outcome were computed from. */
  public static List<Notice> ofSources(CrossFitPlan plan, List<Variable> sources) {
    return CheckRule.run(
        sources.stream()
            .filter(column -> column.kind() == Variable.Kind.NUMBER)
            .filter(column -> !plan.layout.notes().adjustedFor().contains(column.name()))
            .map(
                column ->
                    new MissingCodes(plan.subset.of(column), MissingCodes.Part.DOSE_OR_OUTCOME))
            .toArray(CheckRule[]::new));
  }

  /** Of some columns that a model learnt value by value. */
  public static List<Notice> ofLevels(CrossFitPlan plan, List<String> names) {
    // A category that was given as one has been judged already.
    List<double[]> columns =
        plan.frame.covariates().stream()
            .filter(
                column -> column.kind() == Variable.Kind.NUMBER && names.contains(column.name()))
            .map(Variable::values)
            .toList();
    if (columns.isEmpty()) {
      return List.of();
    }
    double[] codes =
        Matrices.combine(
            Matrices.vector(columns.size(), k -> k + 1), columns.toArray(double[][]::new));
    return new SmallUnits(plan.panel, names, Category.of(codes)).notices();
  }

  public static List<Notice> ofSharedError(double inStandardErrors) {
    return new IntricateConfounding(inStandardErrors).notices();
  }

  public static List<Notice> ofPredictions(Recipe.Spread density, double explained) {
    return CheckRule.run(new DeterminedDose(explained), new FlooredVariance(density));
  }
}
