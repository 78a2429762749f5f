package org.dosetrim.internal.crossfit;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.panel.Category;
import org.dosetrim.internal.text.Limits;

/** Prepares the clusters and the strata of a frame. One with no strata is left as it is. */
final class Stratification {
  private Stratification() {}

  /**
   * Gives each cluster a number that no other stratum uses, and each row the size of its stratum.
   * So the strata keep their sizes when rows are dropped.
   */
  static Frame nested(Frame frame) {
    if (frame.strata() == null) {
      return frame;
    }
    Category strata = Category.of(frame.strata().values());
    Limits.check("strata", strata.count(), Limits.STRATA, "strata");
    Frame nested = frame;
    if (frame.cluster() != null) {
      double[] given = frame.cluster().values();
      int[] cells = strata.by(Category.of(given)).codes();
      double[] clusters =
          Matrices.vector(given.length, row -> Double.isNaN(given[row]) ? Double.NaN : cells[row]);
      Variable units = Variable.ofNumbers(frame.cluster().name(), clusters);
      boolean reused = !Category.of(given).liesWithin(strata);
      // The same column means the same units wherever it is a category.
      Predicate<Variable> same = column -> reused && column.name().equals(units.name());
      nested =
          new Frame(
              frame.with(Role.CLUSTER, units).roles(),
              frame.covariates().stream()
                  .map(
                      each ->
                          same.test(each) && !each.labels().isEmpty() ? units.asCategory() : each)
                  .toList(),
              frame.fixedEffects().stream().map(each -> same.test(each) ? units : each).toList());
    }
    return frame.roles().containsKey(Role.STRATUM_SIZE)
        ? nested
        : nested.with(Role.STRATUM_SIZE, Variable.ofNumbers("stratum_size", sizes(nested)));
  }

  /** Without sizes that the rows themselves show. */
  static Frame trimmed(Frame frame) {
    Variable stated = frame.roles().get(Role.STRATUM_SIZE);
    return stated != null && Arrays.equals(stated.values(), sizes(frame))
        ? frame.with(Role.STRATUM_SIZE, null)
        : frame;
  }

  private static double[] sizes(Frame frame) {
    Category strata = Category.of(frame.strata().values());
    Set<Double> seen = new HashSet<>(Set.of(Double.NaN));
    double[] sizes =
        strata.sums(
            row -> frame.cluster() == null || seen.add(frame.cluster().values()[row]) ? 1 : 0);
    return Matrices.vector(frame.rows(), row -> sizes[strata.codes()[row]]);
  }
}
