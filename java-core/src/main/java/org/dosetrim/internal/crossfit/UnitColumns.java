package org.dosetrim.internal.crossfit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.panel.Category;
import org.dosetrim.internal.panel.Projection;

/**
 * What learners get in place of a row's unit, by name. A column that would add nothing is left out.
 */
final class UnitColumns {
  private static final int MAX_PERIODS = 200;

  final Map<String, double[]> ofPeriods = new LinkedHashMap<>();
  final Map<String, double[]> ofCovariates = new LinkedHashMap<>();
  final Map<String, double[]> ofDoses = new LinkedHashMap<>();

  /** How far a dose strays from its unit's mean depends on these. */
  final Map<String, double[]> ofSpread = new LinkedHashMap<>();

  private final Projection projection;
  private final List<String> taken;

  /**
   * Takes the columns by name.
   *
   * @param ofUnit gives each row its unit's part of a column of doses
   */
  UnitColumns(
      Projection projection,
      Covariates covariates,
      Map<String, double[]> doses,
      UnaryOperator<double[]> ofUnit) {
    this.projection = projection;
    taken = new ArrayList<>(covariates.names());
    taken.addAll(doses.keySet());
    covariates
        .ofLearners()
        .forEach(
            (name, column) -> {
              double share = projection.withinShare(List.of(column));
              if (share > 0 && share < 1 - 1e-9) {
                add(ofCovariates, "mean(" + name + ")", projection.explained(column));
              }
            });
    for (Category period : projection.categories().subList(1, projection.categories().size())) {
      // A learner finds a unit's own trend in time more easily from one number than from
      // indicators.
      if (period.count() <= MAX_PERIODS) {
        add(ofPeriods, "period", period.asNumbers());
      }
    }
    doses.forEach((name, column) -> add(ofDoses, "mean(" + name + ")", ofUnit.apply(column)));
    Category units = projection.categories().get(0);
    double[] rows = units.sums(row -> Math.signum(projection.weights()[row]));
    add(
        ofSpread,
        "1/rows",
        Matrices.vector(units.codes().length, row -> 1 / Math.max(1, rows[units.codes()[row]])));
  }

  /** Adds whether the dose ever changes in a row's unit. */
  void addWhetherVaries(boolean[] stays) {
    add(ofSpread, "dose varies", Matrices.vector(stays.length, row -> stays[row] ? 0 : 1));
  }

  /** Adds the standard deviation of the doses in the other spells of a row's unit. */
  void addSpreadOfOthers(double[] doses, Category spells) {
    Category units = projection.categories().get(0);
    double[] within = new Projection(List.of(units), projection.weights()).within(doses);
    double[][] sums = new double[3][];
    Arrays.setAll(
        sums,
        power -> {
          IntToDoubleFunction term =
              row -> projection.weights()[row] * Math.pow(within[row], power);
          double[] ofUnits = units.sums(term);
          double[] ofSpells = spells.sums(term);
          return Matrices.vector(
              doses.length, row -> ofUnits[units.codes()[row]] - ofSpells[spells.codes()[row]]);
        });
    double least = 1e-12 * projection.moments(doses).variance();
    add(
        ofSpread,
        "sd of doses",
        Matrices.vector(
            doses.length,
            row -> {
              double variance =
                  sums[2][row] / sums[0][row] - Math.pow(sums[1][row] / sums[0][row], 2);
              return sums[0][row] > 0 && variance > least ? Math.sqrt(variance) : 0;
            }));
  }

  private void add(Map<String, double[]> columns, String name, double[] column) {
    MeanVariance moments = projection.moments(column);
    if (moments.variance() > 1e-20 * moments.mean() * moments.mean()) {
      taken.add(Covariates.unique(name, taken));
      columns.put(taken.get(taken.size() - 1), column);
    }
  }
}
