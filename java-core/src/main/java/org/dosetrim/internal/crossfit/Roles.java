package org.dosetrim.internal.crossfit;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dosetrim.InputException;
import org.dosetrim.internal.text.Limits;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/**
 * Which column plays which part.
 *
 * @param named the column for each of "outcome", "treatment", and optionally "weights", "cluster",
 *     "strata", "event" and "subset"
 * @param unitColumns the columns that the fixed effects are made of
 */
public record Roles(
    Map<String, String> named,
    List<String> covariates,
    List<String> fixedEffects,
    List<String> unitColumns) {
  /** The arguments that name columns. */
  public static final List<String> ARGUMENTS =
      Text.names("outcome treatment covariates weights cluster strata fixed_effects event subset");

  /**
   * Checks the names against the data frame's.
   *
   * @param given the user's arguments. Without "covariates", they are every column with no other
   *     part, but for any that are "omitted". With "dot", those come before the named ones
   */
  public static Roles resolve(List<String> columns, Value given) {
    if (given.get("event").given() && given.get("outcome").items().size() > 1) {
      throw new InputException(Text.DELAYED_ENTRY);
    }
    Map<String, String> named = new LinkedHashMap<>();
    for (String argument :
        List.of("outcome", "treatment", "weights", "cluster", "strata", "event", "subset")) {
      if (given.get(argument).given() || List.of("outcome", "treatment").contains(argument)) {
        if (given.get(argument).items().size() != 1) {
          throw Text.error("`%s` must be the name of one column of `data`.", argument);
        }
        named.put(argument, given.get(argument).text());
      }
    }
    List<String> crossed = given.get("fixed_effects").texts().stream().distinct().toList();
    Limits.check("fixed_effects", crossed.size(), Limits.FIXED_EFFECTS, "columns");
    List<String> effects =
        crossed.stream().flatMap(name -> Crossed.parts(name, columns).stream()).distinct().toList();
    effects.forEach(column -> requireOne(columns, "fixed_effects", column));
    List<String> omitted = given.get("omitted").texts();
    omitted.forEach(column -> requireOne(columns, "covariates", column));
    List<String> others =
        columns.stream()
            .filter(column -> !omitted.contains(column))
            .filter(column -> !named.containsValue(column) && !effects.contains(column))
            .toList();
    Value listed = given.get("covariates");
    boolean dot = given.get("dot").flag() || !listed.given();
    List<String> chosen =
        Stream.concat(dot ? others.stream() : Stream.empty(), listed.texts().stream())
            .distinct()
            .toList();
    Limits.check("covariates", chosen.size(), Limits.COVARIATES, "columns");
    named.forEach((argument, column) -> requireOne(columns, argument, column));
    chosen.forEach(column -> requireOne(columns, "covariates", column));
    List<String> modelled =
        Stream.of("outcome", "treatment", "event").filter(named::containsKey).toList();
    for (String argument : modelled) {
      for (String earlier : modelled.subList(0, modelled.indexOf(argument))) {
        if (named.get(earlier).equals(named.get(argument))) {
          throw Text.error(
              "`%s` and `%s` both name column '%s'. They must differ.",
              earlier, argument, named.get(argument));
        }
      }
    }
    for (String argument : modelled) {
      if (chosen.contains(named.get(argument)) || effects.contains(named.get(argument))) {
        String list = chosen.contains(named.get(argument)) ? "covariates" : "fixed_effects";
        throw Text.error(
            "`%s` includes '%s', which is the `%s`. Leave it out of `%s`.",
            list, named.get(argument), argument, list);
      }
    }
    return new Roles(named, chosen, crossed, effects);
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
