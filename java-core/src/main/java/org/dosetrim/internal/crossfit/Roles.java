package org.dosetrim.internal.crossfit;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dosetrim.internal.text.Limits;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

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
   * @param given the user's arguments. Without "covariates", they are every column with no other
   *     part
   */
  public static Roles resolve(List<String> columns, Value given) {
    Map<String, String> named = new LinkedHashMap<>();
    for (String argument : List.of("outcome", "treatment", "weights", "cluster")) {
      if (given.get(argument).given() || List.of("outcome", "treatment").contains(argument)) {
        if (given.get(argument).items().size() != 1) {
          throw Text.error("`%s` must be the name of one column of `data`.", argument);
        }
        named.put(argument, given.get(argument).text());
      }
    }
    List<String> others = columns.stream().filter(column -> !named.containsValue(column)).toList();
    List<String> chosen = given.get("covariates").orElse(others, Value::texts);
    Limits.check("covariates", chosen.size(), Limits.COVARIATES, "columns");
    named.forEach((argument, column) -> requireOne(columns, argument, column));
    chosen.forEach(column -> requireOne(columns, "covariates", column));
    if (named.get("outcome").equals(named.get("treatment"))) {
      throw Text.error(
          "`outcome` and `treatment` both name column '%s'. They must differ.",
          named.get("outcome"));
    }
    for (String argument : List.of("outcome", "treatment")) {
      if (chosen.contains(named.get(argument))) {
        throw Text.error(
            "`covariates` includes '%s', which is the `%s`. Leave it out of `covariates`.",
            named.get(argument), argument);
      }
    }

    return new Roles(named, chosen.stream().distinct().toList());
  }

  private static void requireOne(List<String> columns, String argument, String column) {
    int count = Collections.frequency(columns, column);
    if (count != 1) {
      throw Text.error(
          "`%s` names '%s', but `data` has %s",
          argument,
          column,
          count == 0
              ? "no such column. " + Text.suggestion(column, columns)
              : count + " columns of that name. Rename them.");
    }
  }
}
