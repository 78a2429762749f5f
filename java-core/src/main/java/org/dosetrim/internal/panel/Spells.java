package org.dosetrim.internal.panel;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dosetrim.internal.math.Matrices;

/**
 * The rows of a unit that stand or fall together. Where a dose keeps its value for long, as a tax
 * does, a row's twins would give its dose away, and share the error of the outcome's model there.
 */
public final class Spells {
  /** Doses closer than this share of their unit's standard deviation are the same. */
  private static final double SAME = 0.1;

  /** With a smaller share of twins among a row's others, they are there by chance. */
  private static final double PERSISTENT = 0.25;

  private Spells() {}

  /**
   * Each row is its own spell unless doses persist. So is each of a unit whose dose never changes.
   */
  public static Category of(Category units, double[] doses) {
    double[] within =
        new Projection(List.of(units), Matrices.vector(doses.length, row -> 1)).within(doses);
    double[] squares = units.sums(row -> within[row] * within[row]);
    Category ties = units.by(Category.of(doses));
    double[] values = new double[ties.count()];
    int[] unitOf = new int[ties.count()];
    for (int row = 0; row < doses.length; row++) {
      values[ties.codes()[row]] = doses[row];
      unitOf[ties.codes()[row]] = units.codes()[row];
    }
    // The ties are in order of unit and then of dose.
    double[] runs = new double[ties.count()];
    for (int k = 1; k < runs.length; k++) {
      double sd = Math.sqrt(squares[unitOf[k]] / units.sizes()[unitOf[k]]);
      runs[k] =
          runs[k - 1]
              + (unitOf[k] == unitOf[k - 1] && values[k] - values[k - 1] < SAME * sd ? 0 : 1);
    }
    Category found = Category.of(Matrices.vector(doses.length, row -> runs[ties.codes()[row]]));
    IntToDoubleFunction twins =
        row -> (found.sizes()[found.codes()[row]] - 1.0) / (units.sizes()[units.codes()[row]] - 1);
    IntPredicate changes = row -> twins.applyAsDouble(row) < 1;
    boolean persistent =
        IntStream.range(0, doses.length).filter(changes).mapToDouble(twins).average().orElse(0)
            > PERSISTENT;
    return Category.of(
        Matrices.vector(
            doses.length, row -> persistent && changes.test(row) ? -1 - found.codes()[row] : row));
  }
}
