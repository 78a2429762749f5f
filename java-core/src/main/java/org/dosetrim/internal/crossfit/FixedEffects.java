package org.dosetrim.internal.crossfit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.dosetrim.internal.doses.DiscreteDoses;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.panel.Projection;
import org.dosetrim.internal.panel.Raking;
import org.dosetrim.internal.panel.WithinRegression;
import org.dosetrim.internal.passes.Part;

/** Adjusts for units that no learner sees. docs/extensions.md gives the method, and its reasons. */
final class FixedEffects implements Adjustment {
  /**
   * The most outcomes that may be the only one seen in their unit, where units' effects are taken
   * off.
   */
  private static final double MOST_ALONE = 0.05;

  private final Projection projection;
  private final DoseSpace space;
  private final List<double[]> covariates;
  private final double[] doses;
  private final double[] outcomes;
  private final Map<String, double[]> doseColumns = new LinkedHashMap<>();
  private final UnitColumns ofUnits;

  /**
   * Whether each unit's effect is taken off its outcomes. Otherwise its mean dose stands for it.
   */
  private final boolean differenced;

  /**
   * Whether a row's unit is described by its other rows alone. With its own, the unit's effect
   * would take up part of the error in the outcome's model, which the weights could then not
   * correct. The shares of levels hold all of that part.
   */
  private final boolean byOthers;

  FixedEffects(
      Projection projection,
      Covariates encoded,
      Frame frame,
      DoseSpace space,
      Map<String, DoubleUnaryOperator> columnsOfDose,
      boolean binary) {
    this.projection = projection;
    this.space = space;
    covariates = List.copyOf(encoded.ofLearners().values());
    doses = space.working(frame.treatment().values());
    outcomes = frame.outcome().values();
    columnsOfDose.forEach(
        (name, column) -> doseColumns.put(name, Arrays.stream(doses).map(column).toArray()));
    Projection seen = projection.whereSeen(outcomes);
    differenced = !binary && seen.singletons().cardinality() <= MOST_ALONE * seen.rows();
    byOthers = differenced && !(space instanceof DiscreteDoses);
    ofUnits =
        new UnitColumns(
            projection, encoded, doseColumns, column -> ofUnit(projection, column, false));
    if (byOthers) {
      ofUnits.addSpreadOfOthers(List.copyOf(doseColumns.values()).get(doseColumns.size() - 1));
    } else {
      ofUnits.addWhetherVaries(doses);
    }
  }

  /** A row that has no others gets its own value, or else the mean of all. */
  private double[] ofUnit(Projection rows, double[] values, boolean ownIfAlone) {
    double[] part = byOthers ? rows.explainedByOthers(values) : rows.explained(values);
    double mean = rows.moments(values).mean();
    return Matrices.vector(
        part.length, row -> !Double.isNaN(part[row]) ? part[row] : ownIfAlone ? values[row] : mean);
  }

  @Override
  public Map<String, double[]> columns(boolean withDoses) {
    Map<String, double[]> columns = new LinkedHashMap<>(ofUnits.ofCovariates);
    if (withDoses) {
      columns.putAll(ofUnits.ofDoses);
      columns.putAll(ofUnits.ofSpread);
    }
    return columns;
  }

  @Override
  public Map<String, double[]> kept() {
    return ofUnits.ofDoses;
  }

  /** Of the positive doses where there are zeros, and of the indicators of any levels. */
  @Override
  public double withinShare() {
    double[] positive = withoutZeros();
    return space instanceof DiscreteDoses
        ? projection.withinShare(List.copyOf(doseColumns.values()))
        : projection.whereSeen(positive).withinShare(List.of(positive));
  }

  private double[] withoutZeros() {
    return Arrays.stream(doses).map(dose -> dose == DoseSpace.ZERO ? Double.NaN : dose).toArray();
  }

  @Override
  public List<Step> steps(List<Step> planned) {
    List<Step> steps = new ArrayList<>();
    if (space.hasTrend()) {
      Projection rows = projection.whereSeen(withoutZeros()).whereSeen(outcomes);
      // The user's learners of levels and of outcomes may classify, or need the dose.
      steps.add(
          ofTrend(
              Part.EXPECTED_DOSE,
              space instanceof DiscreteDoses ? "trend" : "treatment",
              withoutZeros(),
              rows));
      steps.add(ofTrend(Part.EXPECTED_OUTCOME, "trend", outcomes, rows));
    }
    planned.stream().map(this::withOffset).forEach(steps::add);
    return steps;
  }

  /**
   * Its learner does not see the units' doses. Where those change at one date, they and the date
   * give each dose, and would leave the trend nothing.
   */
  private Step ofTrend(Part part, String learner, double[] target, Projection rows) {
    Step step =
        new Step(
            part.label(),
            learner,
            Step.Family.GAUSSIAN,
            target,
            rows.weights(),
            rows.weights(),
            null,
            Step.PredictAt.COVARIATES);
    return step.less(
        new Offset(
            WithinRegression.offset(rows, target, List.of(), covariates, rows::explained),
            rows,
            false));
  }

  private Step withOffset(Step step) {
    boolean ofOutcome = step.predictAt() == Step.PredictAt.GRID;
    if (step.family() != Step.Family.GAUSSIAN || (ofOutcome && !differenced)) {
      return step;
    }
    Projection rows = new Projection(projection.categories(), step.weights());
    List<double[]> ofDose = ofOutcome ? List.copyOf(doseColumns.values()) : List.of();
    double[] offset =
        WithinRegression.offset(
            rows, step.target(), ofDose, covariates, left -> ofUnit(rows, left, ofOutcome));
    return step.less(new Offset(offset, byOthers || ofOutcome ? null : rows, !ofOutcome));
  }

  @Override
  public void finish(Map<Part, double[]> parts) {
    if (byOthers) {
      return;
    }
    parts.computeIfPresent(
        Part.DENSITY, (part, density) -> Raking.raked(projection, density, Variable.ranks(doses)));
    parts.computeIfPresent(
        Part.ZERO_PROBABILITY,
        (part, ofZero) -> {
          double[] both =
              Matrices.vector(
                  2 * doses.length, i -> i % 2 == 0 ? ofZero[i / 2] : 1 - ofZero[i / 2]);
          double[] raked =
              Raking.raked(
                  projection,
                  both,
                  Arrays.stream(doses).mapToInt(dose -> dose == DoseSpace.ZERO ? 0 : 1).toArray());
          return Matrices.vector(doses.length, row -> raked[2 * row]);
        });
  }
}
