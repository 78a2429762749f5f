package org.dosetrim.internal.crossfit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.internal.doses.DiscreteDoses;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.panel.Category;
import org.dosetrim.internal.panel.Projection;
import org.dosetrim.internal.panel.Raking;
import org.dosetrim.internal.panel.Spells;
import org.dosetrim.internal.panel.WithinRegression;
import org.dosetrim.internal.passes.Part;

/** Adjusts for units that no learner sees. The package comment gives the method. */
final class FixedEffects implements Adjustment {
  /**
   * The most outcomes that may be the only one seen in their unit, where units' effects are taken
   * off.
   */
  private static final double MOST_ALONE = 0.05;

  /** The spread of a dose that never changes, as a share of that of the others. */
  private static final double POINT = 1e-4;

  private final Projection projection;
  private final DoseSpace space;
  private final List<double[]> covariates;
  private final double[] doses;
  private final double[] outcomes;
  private final Map<String, double[]> doseColumns = new LinkedHashMap<>();
  private final UnitColumns ofUnits;

  /** Whether the dose never changes in a row's unit. */
  private final boolean[] stays;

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

  /** The rows that are then left out with it. */
  private final Category spells;

  FixedEffects(
      Projection projection,
      Covariates encoded,
      Frame frame,
      DoseSpace space,
      Map<String, DoubleUnaryOperator> columnsOfDose,
      boolean binary) {
    this.projection = projection;
    this.space = space;
    doses = space.working(frame.treatment().values());
    outcomes = frame.outcome().values();
    columnsOfDose.forEach(
        (name, column) -> doseColumns.put(name, Arrays.stream(doses).map(column).toArray()));
    Projection seen = projection.whereSeen(outcomes);
    differenced = !binary && seen.singletons().cardinality() <= MOST_ALONE * seen.rows();
    byOthers = differenced && !(space instanceof DiscreteDoses);
    double[] lastColumn = List.copyOf(doseColumns.values()).get(doseColumns.size() - 1);
    spells = byOthers ? Spells.of(projection.categories().get(0), lastColumn) : null;
    // A row stays in its period's mean. Left out, it would show in that mean's last digits.
    ofUnits =
        new UnitColumns(
            projection, encoded, doseColumns, column -> ofUnit(projection, column, false, 1));
    if (byOthers) {
      ofUnits.addSpreadOfOthers(lastColumn, spells);
    }
    Category units = projection.categories().get(0);
    int[] values = units.spans(Category.of(doses));
    stays = new boolean[doses.length];
    IntStream.range(0, stays.length).forEach(row -> stays[row] = values[units.codes()[row]] == 1);
    ofUnits.addWhetherVaries(stays);
    covariates =
        Stream.concat(ofUnits.ofPeriods.values().stream(), encoded.ofLearners().values().stream())
            .toList();
  }

  /** A row that has no others gets its own value, or else the mean of all. */
  private double[] ofUnit(Projection rows, double[] values, boolean ownIfAlone, int leaving) {
    double[] part =
        byOthers ? rows.explainedByOthers(values, spells, leaving) : rows.explained(values);
    double mean = rows.moments(values).mean();
    return Matrices.vector(
        part.length, row -> !Double.isNaN(part[row]) ? part[row] : ownIfAlone ? values[row] : mean);
  }

  @Override
  public Map<String, double[]> columns(boolean withDoses) {
    Map<String, double[]> columns = new LinkedHashMap<>(ofUnits.ofCovariates);
    columns.putAll(ofUnits.ofPeriods);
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
    List<Step> steps = new ArrayList<>(planned.stream().map(this::withOffset).toList());
    if (space.hasTrend()) {
      steps.addAll(
          List.of(
              ofTrend(Part.EXPECTED_DOSE, withoutZeros()),
              ofTrend(Part.EXPECTED_OUTCOME, outcomes)));
    }
    return steps;
  }

  private Projection rowsOfTrend() {
    return projection.whereSeen(withoutZeros()).whereSeen(outcomes);
  }

  /**
   * Its learner is the default one, since noise in a predicted dose would shrink the trend. It does
   * not see the units' doses. Where those change at one date, they and the date give each dose, and
   * would leave the trend nothing.
   */
  private Step ofTrend(Part part, double[] target) {
    Projection rows = rowsOfTrend();
    Step step =
        new Step(
            part.label(),
            "trend",
            Step.Family.GAUSSIAN,
            target,
            rows.weights(),
            rows.weights(),
            null,
            Step.PredictAt.COVARIATES);
    return step.less(
        new Offset(
            WithinRegression.offset(rows, target, List.of(), false, covariates, rows::explained),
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
            rows,
            step.target(),
            ofDose,
            ofOutcome && !byOthers,
            covariates,
            left -> ofUnit(rows, left, ofOutcome, rows.categories().size()));
    return step.less(new Offset(offset, byOthers || ofOutcome ? null : rows, !ofOutcome));
  }

  @Override
  public double explained(Map<Part, double[]> parts, double byDensity) {
    if (space instanceof DiscreteDoses) {
      return byDensity;
    }
    Projection rows = rowsOfTrend();
    double[] expected = parts.get(Part.EXPECTED_DOSE);
    double[] left = Matrices.vector(doses.length, row -> doses[row] - expected[row]);
    return 1 - rows.moments(left).variance() / rows.moments(rows.within(doses)).variance();
  }

  /**
   * Such a unit could have had no other dose. Each row borrows a residual, so that their shape
   * stays as it is.
   */
  private void pinStayers(double[] modelled, double[] means, double[] sds) {
    int[] movers =
        IntStream.range(0, doses.length)
            .filter(
                row -> !stays[row] && !Double.isNaN(modelled[row]) && projection.weights()[row] > 0)
            .toArray();
    for (int row = 0, next = 0; row < doses.length && movers.length > 0; row++) {
      if (stays[row] && !Double.isNaN(modelled[row])) {
        int mover = movers[next++ % movers.length];
        sds[row] = POINT * sds[mover];
        means[row] = modelled[row] - POINT * (modelled[mover] - means[mover]);
      }
    }
  }

  @Override
  public void finish(Map<Part, double[]> parts, double[] modelled) {
    if (parts.containsKey(Part.DENSITY_MEAN)) {
      pinStayers(modelled, parts.get(Part.DENSITY_MEAN), parts.get(Part.DENSITY_SD));
    }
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
