package org.dosetrim.internal.crossfit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.descriptive.Median;
import org.dosetrim.DensityShape;
import org.dosetrim.Settings;
import org.dosetrim.internal.audit.DataSummary;
import org.dosetrim.internal.doses.DiscreteDoses;
import org.dosetrim.internal.doses.DoseScores;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.engine.SettingsCheck;
import org.dosetrim.internal.math.RowSets;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.passes.FitNotes;
import org.dosetrim.internal.passes.FitRecord;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.PanelNotes;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Text;

/** The rows, folds and steps of a cross-fit, checked before any learner runs. */
public final class CrossFitPlan {

  /** The rows of the user's data that are used. */
  public final Frame frame;

  public final Layout layout;
  public final Recipe recipe;
  public final OutcomeRecipe ofOutcome;

  /** One split into folds for each repeat. */
  public final List<Folds> draws;

  public final Covariates covariates;

  /** See {@link Recipe#densitySteps}. */
  public final double[] modelled;

  public final List<Step> steps = new ArrayList<>();

  /** The working doses, with NaN for a row that has no density or no weight. */
  public final double[] withDensity;

  public final DataSummary summary;
  public final Panel panel;
  public final Adjustment adjustment;
  public final Memory memory;

  /** The dose as the outcome learner sees it. */
  public final Map<String, DoubleUnaryOperator> doseColumns;

  /** The rows of the subset, before any were dropped. */
  public final Frame given;

  public final Subset subset;

  public CrossFitPlan(Subset subset, CrossFitOptions options) {
    this.subset = subset;
    given = subset.frame().withLabelledCategories();
    given.refuseOtherTypes();
    options.followUp().check(given, options.missing());
    given.checkValues();
    int[] usable = given.usableRows(options.missing(), options.imputed());
    panel = new Panel(Stratification.nested(given).select(usable, true), options);
    int[] used = Arrays.stream(panel.kept(usable.length)).map(place -> usable[place]).toArray();
    DoseKind kind = panel.suited(DoseKind.of(given.treatment().only(used), options));
    recipe = kind.recipe();
    frame = Stratification.trimmed(panel.frame()).select(RowSets.all(used.length), false);
    memory = Memory.of(frame);
    memory.check();
    double[] doses = kind.working(frame.treatment().values());
    summary = summarise(doses, kind.type());
    DoseSpace space = recipe.space(frame, kind.scale(), options);
    ofOutcome =
        frame.event() == null
            ? new PlainRecipe(frame, space, summary)
            : new CensoredRecipe(
                frame,
                space,
                new EventColumn(given.event(), subset.whole.event(), options.followUp()),
                used,
                options);
    // Folds that the user gave may split the clusters that the user did not.
    boolean splits = frame.fold() != null && given.cluster() == null;
    draws = Folds.draw(splits ? frame.with(Role.CLUSTER, null) : frame, kinds(), options);
    covariates = Covariates.encode(frame);
    doseColumns = recipe.doseColumns(space, frame.treatment().name(), covariates.names());
    adjustment =
        frame.fixedEffects().isEmpty()
            ? Adjustment.NONE
            : new FixedEffects(
                panel.projection(),
                covariates,
                frame,
                space,
                doseColumns,
                ofOutcome.outcome().bounded());
    adjustment.kept().forEach(covariates::keep);
    withDensity =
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
            : options
                .shape()
                .orElseGet(() -> ShapePilot.choose(withDensity, learnerColumns(true).values()));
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
    List<Step> plain =
        new ArrayList<>(
            recipe.densitySteps(modelled, frame.learnerWeights(), options.multinomial()));
    plain.addAll(ofOutcome.steps(withDensity));
    steps.addAll(adjustment.steps(plain));
    draws.forEach(folds -> steps.forEach(folds::checkTraining));
    List<String> names = given.covariates().stream().map(Variable::name).toList();
    List<String> order =
        panel.frame().categoryOrder().stream().filter(covariates.names()::contains).toList();
    PanelNotes ofPanel =
        new PanelNotes(panel.names(), adjustment.withinShare(), panel.singletons());
    FitNotes notes =
        new FitNotes(
            names, List.of(), remarks(), order, ofPanel, ofOutcome.followUp(), record(options));
    layout =
        new Layout(
            space,
            shape,
            scores,
            parts(shape),
            covariates.names(),
            frame.treatment().name(),
            ofOutcome.name(),
            notes);
  }

  /** What the learners get beside any dose, by name: with what the units' doses say, or without. */
  public Map<String, double[]> learnerColumns(boolean withDoses) {
    Map<String, double[]> columns = covariates.ofLearners();
    columns.putAll(adjustment.columns(withDoses));
    return columns;
  }

  /** Refuses the settings of a later estimate, as far as can be told now. */
  public void check(Settings settings, Target target) {
    SettingsCheck.check(settings, layout.space(), target);
    ofOutcome.outcome().checkContrast(Setting.CONTRAST.in(settings));
    List<String> by = Setting.BY.in(settings);
    int groups =
        by == null
            ? 1
            : by.size() == 1
                ? frame.groupsOf(by.get(0), layout)
                : Groups.ofLabels(
                        layout.notes().panel().withoutSingletons(by, frame.rows()), frame.rows())
                    .count();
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

    return found;
  }

  /** Those of the dose, each split by those of the outcome. */
  private int[] kinds() {
    int[] kinds = recipe.kinds(frame.treatment());
    Arrays.setAll(kinds, row -> OutcomeRecipe.KINDS * kinds[row] + ofOutcome.kind(row));
    return kinds;
  }

  private Set<Part> parts(DensityShape shape) {
    Set<Part> parts = new HashSet<>(Part.with(recipe.parts(), Part.MU, Part.FOLD));
    parts.addAll(frame.parts().keySet());
    if (!covariates.names().isEmpty()) {
      parts.add(Part.COVARIATES);
    }
    if (steps.stream().anyMatch(step -> step.name().equals(Part.EXPECTED_DOSE.label()))) {
      parts.addAll(List.of(Part.EXPECTED_DOSE, Part.EXPECTED_OUTCOME));
    }
    parts.addAll(ofOutcome.parts());
    if (draws.size() > 1 && shape != null && shape != DensityShape.NORMAL) {
      parts.add(Part.DENSITY_OBSERVED);
    }
    return parts;
  }

  private FitRecord record(CrossFitOptions options) {
    Map<String, String> learners = new LinkedHashMap<>();
    steps.forEach(
        step ->
            learners.put(step.learner(), options.ownLearners().getOrDefault(step.argument(), "")));
    Map<String, String> columns = new LinkedHashMap<>();
    Stream.of(Role.WEIGHTS, Role.CLUSTER, Role.STRATA, Role.EVENT)
        .filter(frame.roles()::containsKey)
        .forEach(role -> columns.put(Text.name(role), frame.roles().get(role).name()));
    double[] times = frame.event() == null ? new double[0] : frame.outcome().values();
    return new FitRecord(
        learners,
        (int) Arrays.stream(draws.get(0).outer()).distinct().count(),
        draws.size(),
        options.seed(),
        frame.rows(),
        columns,
        subset.rule(),
        subset.outside(),
        Median.withDefaults().evaluate(Arrays.stream(times).filter(Double::isFinite).toArray()),
        options.imputed());
  }

  private List<String> remarks() {
    List<String> incomplete = Frame.describe(Frame.missingCounts(frame.covariates()));
    return Stream.of(
            panel
                .impliedCluster()
                .map(
                    name ->
                        Text.fill("Clusters: the levels of '%s', the first fixed effect.", name)),
            Text.when(
                !incomplete.isEmpty(),
                "Missing covariates: %s. Being missing is adjusted for like a category, which assumes no confounding given what was seen. Multiple imputation is the alternative.",
                incomplete),
            ofOutcome.remark(),
            Text.when(
                draws.size() > 1,
                "Repeats: each prediction is the mean over %s splits into folds.",
                draws.size()))
        .flatMap(Optional::stream)
        .toList();
  }
}
