package org.dosetrim.internal.combine;

import java.util.ArrayList;
import java.util.List;
import org.dosetrim.DoseEstimate;
import org.dosetrim.InputException;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.inference.ShapeTerms;
import org.dosetrim.internal.result.Quantity;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.table.RowKey;
import org.dosetrim.internal.text.Text;

/** Each group of a result against one of them, at every dose, from the joint covariance. */
public final class GroupComparison {
  private GroupComparison() {}

  /** A null reference means the first group. */
  public static StoredResult of(StoredResult result, String reference) {
    Quantity own = result.about().quantity();
    List<String> groups = own.groups();
    if (groups.size() < 2 || own.origin() == Quantity.Origin.COMPARED) {
      throw new InputException(
          "`result` has no groups to compare. Estimate it with a `by` that has at least two.");
    }
    String base = reference == null ? groups.get(0) : Text.choice("reference", reference, groups);
    List<String> others = groups.stream().filter(group -> !group.equals(base)).toList();
    List<DoseEstimate> rows = result.rows();
    int doses = result.doses();
    double[][] weights = differences(groups, base, doses);
    Columns table = new Columns(result.table().labels());
    for (RowKey row : result.keys()) {
      if (groups.get(row.group()).equals(base)) {
        continue;
      }
      DoseEstimate one = row.in(rows);
      DoseEstimate other = row.inGroup(groups.indexOf(base), doses).in(rows);
      table.append(
          "dose", one.dose(),
          "threshold", one.threshold(),
          "retained", Math.min(one.retained(), other.retained()),
          "effective_n", Math.min(one.effectiveN(), other.effectiveN()),
          "status", Combined.worstStatus(List.of(one, other)),
          "group", groups.get(row.group()));
    }
    Estimates differences = result.estimates().compared(weights);
    String relation =
        Text.fill(
            differences.scale() == Estimates.Scale.RATIO
                ? "over that in '%s'"
                : "less that in '%s'",
            base);
    return Combined.of(
        List.of(result),
        new Quantity(
            own.target(),
            differences.scale(),
            Quantity.Origin.COMPARED,
            own.label() + ", " + relation,
            others),
        own.target().byDose() ? table : table.without("dose", "threshold", "retained"),
        differences,
        shapeDifferences(result, base),
        Text.fill("%s: each group %s", result.about().heading().get(0), relation),
        Text.fill(
            "Groups: each row is that estimate in a group, %s. Groups differ in more than their label, so a difference need not be caused by it. %s the lesser of the two groups'.",
            relation,
            own.target().byDose() ? "`retained` and `effective_n` are" : "`effective_n` is"),
        List.of());
  }

  /** Each group's estimates but the base's, less the base's. */
  private static double[][] differences(List<String> groups, String base, int perGroup) {
    int from = groups.indexOf(base);
    List<double[]> weights = new ArrayList<>();
    for (RowKey row : RowKey.all(groups.size(), perGroup)) {
      if (row.group() != from) {
        double[] own = new double[groups.size() * perGroup];
        own[row.index()] = 1;
        own[row.inGroup(from, perGroup).index()] = -1;
        weights.add(own);
      }
    }
    return weights.toArray(double[][]::new);
  }

  /** The terms describe differences, which can agree between groups whose ratios do not. */
  private static ShapeTerms shapeDifferences(StoredResult result, String base) {
    ShapeTerms shape = result.about().tests().shape();
    Quantity quantity = result.about().quantity();
    return shape == null || quantity.scale() == Estimates.Scale.RATIO
        ? null
        : shape.with(shape.estimates().map(differences(quantity.groups(), base, shape.perGroup())));
  }
}
