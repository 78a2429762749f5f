package org.dosetrim.internal.checks;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.dosetrim.internal.crossfit.Frame;
import org.dosetrim.internal.crossfit.Panel;
import org.dosetrim.internal.crossfit.Variable;
import org.dosetrim.internal.panel.Category;
import org.dosetrim.internal.panel.Roughness;

/**
 * Whole numbers that name units. Either each belongs to one cluster, or the dose and the outcome
 * both jump from one value to the next, as they would not along a quantity.
 */
@Code(name = "unit_code", topic = Unadjusted.TOPIC)
record UnitCode(Panel panel, Variable covariate) implements CheckRule {
  private static final Pattern OF_TIME =
      Pattern.compile("(?i)(^|[^a-z])age|years?($|[^a-z])|(^|[^a-z])yr");
  private static final Pattern OF_CODE =
      Pattern.compile("(?i:(^|[^a-z])(id|code|fips)($|[^a-z]))|[a-z]I[dD]$");
  private static final double LEAST_REPEATED = 0.75;

  /** The most by which the share of the rows up to a code differs from that of the codes. */
  private static final double UNEVEN = 0.15;

  /** Trees can learn up to this many values one by one, given this many rows of each. */
  private static final int LEARNT_LEVELS = 50;

  private static final int LEARNT_ROWS = 100;

  @Override
  public void check(Notices out) {
    if (covariate.kind() != Variable.Kind.NUMBER
        || Arrays.stream(covariate.values()).anyMatch(value -> Math.abs(value % 1) > 0)) {
      return;
    }
    double[] values = covariate.distinct();
    if (values.length < (panel.hasClusters() ? 3 : Category.MANY_LEVELS) || isTime(values)) {
      return;
    }
    Category units = Category.of(covariate.values());
    Category clusters = panel.clusters();
    boolean nested = clusters != null && units.liesWithin(clusters);
    if (units.shareRepeated() >= LEAST_REPEATED
        && (nested ? numbersClusters(values) : jumps(units, clusters, values))
        && !panel.absorbs(units)) {
      out.warn(
          "Column {columns:quoted} holds {units} whole numbers that look like codes of units. It is used as a quantity, so the units are not adjusted for. "
              + Unadjusted.cure(panel, units, "In its place, give fixed_effects = \"{column}\"")
              + (clusters == null
                  ? " If it is a quantity, give the units that share it as `cluster`."
                  : ""),
          List.of(covariate.name()),
          values.length,
          covariate.name());
    }
  }

  private boolean isTime(double[] values) {
    return !OF_CODE.matcher(covariate.name()).find()
        && (OF_TIME.matcher(covariate.name()).find()
            || (values[0] >= 1800 && values[values.length - 1] <= 2100));
  }

  /**
   * A quantity of each cluster, such as its population, would repeat a value if its values were
   * this dense.
   */
  private boolean numbersClusters(double[] values) {
    double range = values[values.length - 1] - values[0] + 1;
    return covariate.name().equals(panel.frame().cluster().name())
        || OF_CODE.matcher(covariate.name()).find()
        || range == values.length
        || Math.pow(values.length, 2) >= 14 * range;
  }

  /** A count or a measurement is commoner in some part of its range, and a code is not. */
  private static boolean isUneven(Category units) {
    double gap = 0;
    for (int size : units.sizes()) {
      gap += (double) size / units.codes().length - 1.0 / units.count();
      if (Math.abs(gap) > UNEVEN) {
        return true;
      }
    }
    return false;
  }

  private boolean jumps(Category units, Category clusters, double[] values) {
    Frame frame = panel.frame();
    boolean learnt = units.count() <= LEARNT_LEVELS && frame.rows() >= LEARNT_ROWS * units.count();
    if (units.count() < Category.MANY_LEVELS
        || learnt
        || (isUneven(units) && !OF_CODE.matcher(covariate.name()).find())) {
      return false;
    }
    Roughness roughness = new Roughness(units, clusters, values);
    return roughness.isClear(frame.treatment().values())
        && roughness.isClear(frame.outcome().values())
        && !units.liesWithin(Category.of(frame.treatment().values()));
  }
}
