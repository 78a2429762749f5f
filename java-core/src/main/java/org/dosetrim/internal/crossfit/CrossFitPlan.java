package org.dosetrim.internal.crossfit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.DensityShape;
import org.dosetrim.Settings;
import org.dosetrim.Smoother;
import org.dosetrim.internal.data.DataSummary;
import org.dosetrim.internal.data.DiscreteDoses;
import org.dosetrim.internal.data.DoseScores;
import org.dosetrim.internal.data.DoseSpace;
import org.dosetrim.internal.data.FitNotes;
import org.dosetrim.internal.data.Heap;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.data.OutcomeCoding;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.engine.Question;
import org.dosetrim.internal.engine.SettingsCheck;
import org.dosetrim.internal.engine.SplineMethod;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Text;

/** Everything that R and Python need to fit their learners, checked before any learner runs. */
public final class CrossFitPlan {
  private static final int FEW_EVENTS = 30;

  /** The rows of the user's data that are used. */
  public final Frame frame;

  public final Layout layout;
  public final Recipe recipe;

  /** One split into folds for each repeat. */
  public final List<Folds> draws;

  public final Covariates covariates;

  /** See {@link Recipe#densitySteps}. */
  public final double[] modelled;

  public final List<Step> steps = new ArrayList<>();
  public final List<String> warnings = new ArrayList<>();
  private final DataSummary summary;

  public CrossFitPlan(Frame given, CrossFitOptions options) {
    given.refuseOtherTypes();
    DoseKind kind = DoseKind.of(given.treatment(), options);
    recipe = kind.recipe();
    given.checkValues();
    frame = given.select(given.usableRows(options.missing()));
    if (frame.rows() < given.rows()) {
      warnings.add(
          droppedWarning(given.rows(), frame.rows(), given.missingCounts(options.missing())));
    }
    double[] doses = kind.working(frame.treatment().values());
    summary = summarise(doses, kind.type());
    DoseSpace space = recipe.space(frame, kind.scale(), options, warnings);
    checkOutcome(space);
    draws = Folds.draw(frame, strata(), options);
    covariates = Covariates.encode(frame, draws.get(0), warnings);
    warnings.addAll(SuspectColumns.warnings(frame));

    double[] withDensity =
        IntStream.range(0, doses.length)
            .mapToDouble(
                row ->
                    doses[row] == DoseSpace.ZERO || frame.weight(row) == 0
                        ? Double.NaN
                        : doses[row])
            .toArray();
    DensityShape shape =
        space instanceof DiscreteDoses
            ? null
            : options.shape().orElseGet(() -> ShapePilot.choose(withDensity, covariates));
    DoseScores scores =
        shape == DensityShape.SCORES
            ? DoseScores.fit(Arrays.stream(withDensity).filter(Double::isFinite).sorted().toArray())
            : null;
    modelled =
        Arrays.stream(doses)
            .map(
                dose ->
                    dose == DoseSpace.ZERO
                        ? Double.NaN
                        : scores == null ? dose : scores.score(dose))
            .toArray();
    FitNotes notes =
        new FitNotes(frame.covariates().stream().map(Variable::name).toList(), null, remarks());
    layout =
        new Layout(
            space,
            shape,
            scores,
            parts(shape),
            covariates.names(),
            frame.treatment().name(),
            frame.outcome().name(),
            notes);
    recipe.checkFolds(frame.treatment(), draws.get(0), layout, warnings);
    addSteps(withDensity, options.multinomial());
  }

  /** Names the columns that lack the most values first. */
  public static String droppedWarning(long rows, long kept, Map<String, Long> missing) {
    return Text.fill(
        "Dropped %s with missing values, in %s; %s remain.",
        Text.count(rows - kept, "row"), Frame.describe(missing), kept);
  }

  /** Heaps are no fault where the fit is for the spline. */
  public List<String> warningsFor(Settings settings) {
    boolean spline =
        Setting.SMOOTHER.in(settings) == Smoother.SPLINE
            && SplineMethod.obstacle(settings).isEmpty();
    return warnings.stream().filter(warning -> !(spline && Heap.isWarnedOfIn(warning))).toList();
  }

  /** Refuses the settings of a later estimate, as far as can be told now. */
  public void check(Settings settings, Question question) {
    SettingsCheck.check(settings, layout.space(), question);
    SettingsCheck.checkOutcomes(settings, summary);
    List<String> by = Setting.BY.in(settings);
    int groups =
        by == null
            ? 1
            : by.size() == 1
                ? frame.groupsOf(by.get(0))
                : Groups.ofLabels(by, frame.rows()).count();
    SettingsCheck.checkRows(
        Setting.AT.givenIn(settings)
            ? Setting.AT.in(settings).length
            : layout.space().defaultDoseCount(),
        groups);
  }

  private DataSummary summarise(double[] doses, DoseSpace.Type type) {
    DataSummary found = new DataSummary(type);
    for (int row = 0; row < frame.rows(); row++) {
      found.add(doses[row], frame.outcome().values()[row], frame.weight(row));
    }
    for (int row = 0; found.missingOutcomes() > 0 && row < frame.rows(); row++) {
      found.noteLevel(doses[row], frame.outcome().values()[row], frame.weight(row));
    }
    found.check(frame.treatment().title());
    found.zeroWeightWarning().ifPresent(warnings::add);
    return found;
  }

  private void checkOutcome(DoseSpace space) {
    Variable outcome = frame.outcome();
    summary.checkSeen(outcome.title(), space);
    if (summary.outcomes.min() == summary.outcomes.max()) {
      throw Text.error(
          "%s is constant over all %s rows, so it cannot be the `outcome`.",
          outcome.title(), frame.rows());
    }
    if (outcome.kind() != Variable.Kind.NUMBER) {
      warnings.add(
          OutcomeCoding.warning(outcome.title(), outcome.labels().get(1), outcome.labels().get(0)));
    }
    long rarer =
        Math.min(
            Arrays.stream(outcome.values()).filter(value -> value == 1).count(),
            Arrays.stream(outcome.values()).filter(value -> value == 0).count());
    if (summary.binaryOutcome() && rarer < Math.max(FEW_EVENTS, 0.02 * frame.rows())) {
      warnings.add(
          Text.fill(
              "%s is a rare outcome, with %s. The intervals may be too narrow at doses with few events.",
              outcome.title(), Text.count(rarer, "event")));
    }
  }

  /** The recipe's, each split by whether the outcome is an event or is missing. */
  private int[] strata() {
    double[] outcomes = frame.outcome().values();
    int[] strata = recipe.strata(frame.treatment());
    Arrays.setAll(
        strata,
        row ->
            3 * strata[row]
                + (Double.isNaN(outcomes[row])
                    ? 2
                    : summary.binaryOutcome() && outcomes[row] == 1 ? 1 : 0));
    return strata;
  }

  private boolean lacksOutcomes() {
    return frame.outcome().missing() > 0;
  }

  private Set<Part> parts(DensityShape shape) {
    Set<Part> parts = new HashSet<>(Part.with(recipe.parts(), Part.MU, Part.FOLD));
    parts.addAll(frame.parts().keySet());
    if (!covariates.names().isEmpty()) {
      parts.add(Part.COVARIATES);
    }
    if (lacksOutcomes()) {
      parts.add(Part.MISSING_PROBABILITY);
    }
    if (draws.size() > 1 && shape != null && shape != DensityShape.NORMAL) {
      parts.add(Part.DENSITY_OBSERVED);
    }
    return parts;
  }

  private List<String> remarks() {
    List<String> incomplete = Frame.describe(Frame.missingCounts(frame.covariates()));
    return Stream.of(
            Text.when(
                !incomplete.isEmpty(),
                "Missing covariates: %s. Being missing is adjusted for like a category, which assumes no confounding given what was seen. Multiple imputation is the alternative.",
                incomplete),
            Text.when(
                draws.size() > 1,
                "Repeats: each prediction is the mean over %s splits into folds.",
                draws.size()))
        .flatMap(Optional::stream)
        .toList();
  }

  private void addSteps(double[] doses, boolean multinomial) {
    double[] weights = frame.learnerWeights();
    double[] outcomes = frame.outcome().values();
    steps.addAll(recipe.densitySteps(modelled, weights, multinomial));
    if (lacksOutcomes()) {
      steps.add(
          new Step(
              Part.MISSING_PROBABILITY.label(),
              "missing",
              Step.Family.BINOMIAL,
              Step.whereMissing(outcomes),
              weights,
              null,
              Step.PredictAt.OWN_DOSE));
    }
    Step.Family family = summary.binaryOutcome() ? Step.Family.BINOMIAL : Step.Family.GAUSSIAN;
    double[] seen = lacksOutcomes() ? Step.withoutMissing(weights, outcomes) : weights;
    boolean plain = summary.binaryOutcome() || layout.space() instanceof DiscreteDoses;
    steps.add(
        new Step(
            Part.MU.label(),
            "outcome",
            family,
            outcomes,
            seen,
            plain ? seen : DoseTails.tempered(doses, outcomes, seen),
            null,
            Step.PredictAt.GRID));
    draws.forEach(folds -> steps.forEach(folds::checkTraining));
  }
}
