package org.dosetrim.internal.crossfit;

import java.util.Arrays;
import java.util.Map;
import org.dosetrim.InputException;
import org.dosetrim.internal.math.RowSets;
import org.dosetrim.internal.text.Text;

/**
 * The rows that the user chose. The others are set aside before any check, but still count in the
 * size of their stratum, as a survey's variance needs.
 */
public final class Subset {
  final Frame whole;
  private final Variable rule;
  private final int[] rows;

  public Subset(Frame whole) {
    this.whole = whole;
    rule = whole.roles().get(Role.SUBSET);
    rows = rule == null ? null : chosenBy(rule);
  }

  /** As in R's subset(), a row for which the rule is missing is left out. */
  private static int[] chosenBy(Variable rule) {
    double[] values = rule.values();
    if (rule.kind() != Variable.Kind.NUMBER
        || Arrays.stream(values)
            .anyMatch(value -> value != 0 && value != 1 && !Double.isNaN(value))) {
      throw Text.error("`subset` is %s, but must be true or false for each row.", rule.name());
    }
    int[] rows = RowSets.where(values.length, row -> values[row] == 1);
    if (rows.length == 0) {
      throw Text.error(
          "`subset` is %s, which holds in none of the %s rows.", rule.name(), values.length);
    }
    return rows;
  }

  public Frame frame() {
    if (rule == null) {
      return whole;
    }
    Frame sized = Stratification.nested(whole.with(Role.SUBSET, null));
    return Frame.of(
        role -> sized.roles().containsKey(role) ? sized.roles().get(role).at(rows) : null,
        sized.covariates().stream().map(column -> column.at(rows)).toList(),
        sized.fixedEffects().stream().map(column -> column.at(rows)).toList());
  }

  /** The chosen rows of another column. */
  public Variable of(Variable column) {
    return rule == null ? column : column.at(rows);
  }

  /** With the row that it names counted in the whole of the data. */
  public InputException renumbered(InputException error) {
    return rule == null ? error : error.renumbered(row -> rows[(int) row]);
  }

  /** As the user wrote it, or null where every row was chosen. */
  String rule() {
    return rule == null ? null : rule.name();
  }

  /** How many rows break the rule. */
  long outside() {
    return rule == null ? 0 : whole.rows() - rows.length - unknown();
  }

  private long unknown() {
    return Arrays.stream(rule.values()).filter(Double::isNaN).count();
  }

  /** How many rows cannot tell whether they keep it, under its name. It is empty for none. */
  public Map<String, Long> missing() {
    return rule == null || unknown() == 0 ? Map.of() : Map.of("subset " + rule.name(), unknown());
  }
}
