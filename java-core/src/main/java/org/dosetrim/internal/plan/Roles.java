package org.dosetrim.internal.plan;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.dosetrim.InputException;
import org.dosetrim.internal.text.Text;

/**
 * Which column plays which part.
 *
 * @param named the column for each of "outcome", "treatment", and optionally "weights" and
 *     "cluster"
 */
public record Roles(Map<String, String> named, List<String> covariates) {

  /**
   * Checks the names against the data frame's.
   *
   * @param covariates null for every column that has no other part
   */
  public static Roles resolve(
      List<String> columns, Map<String, String> named, List<String> covariates) {
    List<String> chosen =
        covariates != null
            ? covariates
            : columns.stream().filter(column -> !named.containsValue(column)).toList();
    named.forEach((argument, column) -> requireOne(columns, argument, column));
    chosen.forEach(column -> requireOne(columns, "covariates", column));
    if (named.get("outcome").equals(named.get("treatment"))) {
      throw new InputException(
          "`outcome` and `treatment` both name column "
              + Text.quoted(named.get("outcome"))
              + ". They must differ.");
    }
    for (String argument : List.of("outcome", "treatment")) {
      if (chosen.contains(named.get(argument))) {
        throw new InputException(
            "`covariates` includes "
                + Text.quoted(named.get(argument))
                + ", which is the `"
                + argument
                + "`. Leave it out of `covariates`.");
      }
    }
    if (chosen.isEmpty()) {
      throw new InputException(
          "There are no `covariates`. At least one column is needed to adjust for.");
    }
    return new Roles(named, chosen.stream().distinct().toList());
  }

  private static void requireOne(List<String> columns, String argument, String column) {
    int count = Collections.frequency(columns, column);
    if (count != 1) {
      throw new InputException(
          "`"
              + argument
              + "` names "
              + Text.quoted(column)
              + ", but `data` has "
              + (count == 0
                  ? "no such column. " + Text.suggestion(column, columns)
                  : count + " columns of that name. Rename them."));
    }
  }
}
