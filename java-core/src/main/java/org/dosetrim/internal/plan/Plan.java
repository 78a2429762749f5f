package org.dosetrim.internal.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.dosetrim.DensityShape;
import org.dosetrim.InputException;
import org.dosetrim.internal.data.Grid;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.data.Limits;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Survey;
import org.dosetrim.internal.text.Text;

/**
 * Everything that R and Python need to fit their learners, checked before any learner runs.
 *
 * @param rows the rows of the user's data that are used
 * @param frame those rows
 * @param doseColumns the names of the treatment's columns for the outcome learner
 */
public record Plan(
    int[] rows,
    Frame frame,
    Layout layout,
    Folds folds,
    Covariates covariates,
    List<String> doseColumns,
    boolean binaryOutcome,
    List<String> warnings) {
  private static final int FEW_EVENTS = 30;

  /** The arguments of a cross-fit that are not columns. A null grid or shape means the default. */
  public record Options(
      boolean discrete,
      DensityShape shape,
      double[] grid,
      int folds,
      boolean dropMissing,
      long seed) {}

  public static Plan of(Frame given, Options options) {
    List<String> warnings = new ArrayList<>();
    given.checkValues(options.discrete());
    int[] rows = given.completeRows(options.dropMissing());
    if (rows.length < given.rows()) {
      warnings.add(droppedWarning(given.rows(), rows.length));
    }
    Frame frame = given.select(rows);
    Survey survey = new Survey();
    IntStream.range(0, rows.length)
        .forEach(
            row ->
                survey.add(
                    frame.treatment().values()[row],
                    frame.outcome().values()[row],
                    frame.weight(row)));
    survey.check(frame.treatment().title(), options.discrete());
    survey.zeroWeightWarning().ifPresent(warnings::add);
    checkOutcome(frame, survey, warnings);

    Grid grid =
        options.discrete() ? levels(frame.treatment(), options) : nodes(frame, options, warnings);
    Folds folds =
        Folds.assign(
            frame,
            strata(frame, options.discrete(), survey.binaryOutcome()),
            options.folds(),
            options.seed());
    Covariates covariates = Covariates.encode(frame, folds, warnings);
    Layout layout =
        new Layout(
            grid,
            options.discrete(),
            Objects.requireNonNullElse(options.shape(), DensityShape.KERNEL),
            Part.with(
                options.discrete()
                    ? Set.of(Part.DENSITY)
                    : Set.of(Part.DENSITY_MEAN, Part.DENSITY_SD),
                Part.TREATMENT,
                Part.OUTCOME,
                Part.MU),
            covariates.names(),
            frame.treatment().kind() == Variable.Kind.NUMBER ? null : frame.treatment().labels(),
            frame.treatment().name(),
            frame.outcome().name());
    for (int level = 0; options.discrete() && level < grid.size(); level++) {
      double dose = grid.node(level);
      if (folds.confines(row -> frame.treatment().values()[row] == dose)) {
        warnings.add(
            "Level "
                + layout.describe(dose)
                + " of "
                + Text.quoted(layout.treatmentName())
                + " is so rare that the training rows of one fold lack it. Merge it with another.");
      }
    }
    return new Plan(
        rows,
        frame,
        layout,
        folds,
        covariates,
        doseColumns(layout),
        survey.binaryOutcome(),
        warnings);
  }

  public static String droppedWarning(long rows, long kept) {
    return "Dropped "
        + Text.count(rows - kept, "row")
        + " with missing values; "
        + kept
        + " remain.";
  }

  private static void checkOutcome(Frame frame, Survey survey, List<String> warnings) {
    Variable outcome = frame.outcome();
    if (survey.outcomes.min() == survey.outcomes.max()) {
      throw new InputException(
          outcome.title()
              + " is constant over all "
              + frame.rows()
              + " rows, so it cannot be the `outcome`.");
    }
    if (outcome.kind() != Variable.Kind.NUMBER) {
      warnings.add(
          outcome.title()
              + " has two labels: "
              + Text.quoted(outcome.labels().get(1))
              + " counts as 1 and "
              + Text.quoted(outcome.labels().get(0))
              + " as 0.");
    }
    long ones = Arrays.stream(outcome.values()).filter(value -> value == 1).count();
    long rarer = Math.min(ones, frame.rows() - ones);
    if (survey.binaryOutcome() && rarer < Math.max(FEW_EVENTS, 0.02 * frame.rows())) {
      warnings.add(
          outcome.title()
              + " is a rare outcome, with "
              + Text.count(rarer, "event")
              + ". The intervals may be too narrow at doses with few events.");
    }
  }

  private static Grid levels(Variable treatment, Options options) {
    double[] levels = treatment.distinct();
    Limits.check("treatment", levels.length, Limits.LEVELS, "levels");
    if (options.grid() != null && !Arrays.equals(options.grid(), levels)) {
      throw new InputException(
          "`grid` is for continuous treatments; a discrete one uses its own levels. Leave it out.");
    }
    return new Grid(levels, true);
  }

  private static Grid nodes(Frame frame, Options options, List<String> warnings) {
    DoseSpread spread = new DoseSpread(frame);
    spread.skewWarning().ifPresent(warnings::add);
    spread.heapWarning().ifPresent(warnings::add);
    Grid grid = new Grid(options.grid() == null ? spread.grid() : options.grid(), false);
    if (Arrays.stream(frame.treatment().values()).noneMatch(grid::covers)) {
      throw new InputException(
          frame.treatment().title()
              + " has no dose within the range of `grid`. Give both in the same unit.");
    }
    return grid;
  }

  private static int[] strata(Frame frame, boolean discrete, boolean binaryOutcome) {
    int[] strata = discrete ? frame.treatment().ranks() : new int[frame.rows()];
    Arrays.setAll(
        strata, row -> 2 * strata[row] + (binaryOutcome ? (int) frame.outcome().values()[row] : 0));
    return strata;
  }

  /** The dose itself, or a column of 0 and 1 for each level but the first. */
  private static List<String> doseColumns(Layout layout) {
    Grid grid = layout.grid();
    List<String> taken = new ArrayList<>(layout.covariates());
    if (!layout.discrete() || grid.size() == 2) {
      return List.of(Covariates.unique(layout.treatmentName(), taken));
    }
    for (int level = 1; level < grid.size(); level++) {
      String label =
          layout.levels() == null ? Text.number(grid.node(level)) : layout.levels().get(level);
      taken.add(Covariates.unique(layout.treatmentName() + "=" + label, taken));
    }
    return taken.subList(layout.covariates().size(), taken.size());
  }

  /**
   * The weights scaled to mean 1, so that their unit does not change how hard a learner is
   * penalised.
   */
  public double[] learnerWeights() {
    double mean =
        IntStream.range(0, rows.length)
            .mapToDouble(frame::weight)
            .filter(weight -> weight > 0)
            .average()
            .orElseThrow();
    return IntStream.range(0, rows.length).mapToDouble(row -> frame.weight(row) / mean).toArray();
  }
}
