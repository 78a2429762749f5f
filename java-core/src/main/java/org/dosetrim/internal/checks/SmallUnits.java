package org.dosetrim.internal.checks;

import java.util.Arrays;
import java.util.List;
import org.dosetrim.internal.crossfit.Panel;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.panel.Category;

/**
 * The default learner found an effect for each value of a covariate, but the values have so few
 * rows that a fold often holds all of them. That matters if the dose and the outcome both differ by
 * value.
 */
@Code(name = "small_units", topic = Unadjusted.TOPIC)
record SmallUnits(Panel panel, List<String> columns, Category units) implements CheckRule {
  @Override
  public void check(Notices out) {
    if (units.tooSmallToLearn()
        && !panel.absorbs(units)
        && differs(panel.frame().treatment().values())
        && differs(panel.frame().outcome().values())) {
      String typed =
          columns.size() == 1
              ? "In its place, give fixed_effects = \"{column}\""
              : "Make one column that names each row's unit. In their place, give fixed_effects = \"{column}\"";
      out.warn(
          "The values of {columns:quoted} mark {units} units that confound the effect, and have too few rows each to be learnt. "
              + Unadjusted.cure(panel, units, typed)
              + (columns.size() == 1
                  ? " If it is a quantity, give the units that share it as `cluster`."
                  : ""),
          columns,
          units.count(),
          columns.size() == 1 ? columns.get(0) : "unit");
    }
  }

  /** Whether rows of one unit resemble each other, by over two standard errors. */
  private boolean differs(double[] values) {
    double mean = Arrays.stream(values).filter(Double::isFinite).average().orElse(0);
    double[] centred =
        Arrays.stream(values).map(each -> Double.isNaN(each) ? 0 : each - mean).toArray();
    double[] sums = units.sums(row -> centred[row]);
    double[] squares = units.sums(row -> centred[row] * centred[row]);
    double[] products =
        Matrices.vector(sums.length, unit -> sums[unit] * sums[unit] - squares[unit]);
    return Matrices.sum(products) > 2 * Math.sqrt(Matrices.dot(products, products));
  }
}
