package org.dosetrim.internal.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.internal.crossfit.Panel;
import org.dosetrim.internal.crossfit.Variable;
import org.dosetrim.internal.panel.Category;

/**
 * Neighbouring columns of 0 and 1 that together are a category which the folds hide from learners.
 */
@Code(name = "unit_dummies", topic = Unadjusted.TOPIC)
record UnitDummies(Panel panel) implements CheckRule {
  /** The columns of a category mark every row but those of one level, and rare traits do not. */
  private static final double LEAST_MARKED = 0.7;

  @Override
  public void check(Notices out) {
    if (!panel.hasClusters()) {
      return;
    }
    List<String> run = new ArrayList<>();
    double[] levels = new double[panel.frame().rows()];
    for (Variable column : panel.frame().covariates()) {
      double[] values = column.values();
      if (column.kind() != Variable.Kind.NUMBER
          || !Arrays.stream(values).allMatch(value -> value == 0 || value == 1)) {
        continue;
      }
      if (IntStream.range(0, levels.length).anyMatch(row -> values[row] * levels[row] > 0)) {
        judge(run, levels, out);
        run.clear();
        Arrays.fill(levels, 0);
      }
      run.add(column.name());
      Arrays.setAll(levels, row -> levels[row] + run.size() * values[row]);
    }
    judge(run, levels, out);
  }

  private void judge(List<String> run, double[] levels, Notices out) {
    if (run.size() < 3
        || Arrays.stream(levels).filter(level -> level > 0).count()
            < LEAST_MARKED * levels.length) {
      return;
    }
    Category units = Category.of(levels);
    Category clusters = panel.clusters();
    if (!units.hiddenByFolds(clusters) || panel.absorbs(units)) {
      return;
    }
    boolean areClusters = clusters.liesWithin(units);
    out.warn(
        "The columns {columns:quoted} mark units that lie within the clusters, so they are not adjusted for. "
            + Unadjusted.cure(
                panel,
                units,
                (areClusters
                        ? "In their place,"
                        : "Make one column that names each row's unit. In their place,")
                    + " give fixed_effects = \"{unit}\""),
        List.copyOf(run),
        areClusters ? panel.frame().cluster().name() : "unit");
  }
}
