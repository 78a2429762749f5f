package org.dosetrim.internal.checks;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.dosetrim.internal.crossfit.Panel;
import org.dosetrim.internal.crossfit.Variable;
import org.dosetrim.internal.panel.Category;

/**
 * Whole numbers that name the clusters. No learner sees the cluster that it predicts, so none can
 * adjust for them.
 */
@Code(name = "unit_code", topic = Unadjusted.TOPIC)
record UnitCode(Panel panel, Variable covariate) implements CheckRule {
  private static final Pattern OF_TIME =
      Pattern.compile("(?i)(^|[^a-z])age|years?($|[^a-z])|(^|[^a-z])yr");
  private static final Pattern OF_CODE =
      Pattern.compile("(?i:(^|[^a-z])(id|code|fips)($|[^a-z]))|[a-z]I[dD]$");

  private static final double LEAST_REPEATED = 0.75;

  @Override
  public void check(Notices out) {
    if (!panel.hasClusters()
        || covariate.kind() != Variable.Kind.NUMBER
        || Arrays.stream(covariate.values()).anyMatch(value -> Math.abs(value % 1) > 0)) {
      return;
    }
    double[] values = covariate.distinct();
    if (values.length < 3 || isTime(values)) {
      return;
    }
    Category units = Category.of(covariate.values());
    if (units.shareRepeated() >= LEAST_REPEATED
        && units.liesWithin(panel.clusters())
        && numbersClusters(values)
        && !panel.absorbs(units)) {
      out.warn(
          "Column {columns:quoted} holds {units} whole numbers that look like codes of the clusters, so it cannot adjust for them. "
              + Unadjusted.cure(panel, units, "In its place, give fixed_effects = \"{column}\""),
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
}
