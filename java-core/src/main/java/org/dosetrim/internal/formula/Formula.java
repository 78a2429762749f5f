package org.dosetrim.internal.formula;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/** Turns formulas into the arguments that name columns, and the code of those to be computed. */
public final class Formula {
  private static final String COVARIATES = "covariates";
  private static final String FIXED_EFFECTS = "fixed_effects";
  private static final String SHAPE =
      "must be like y ~ dose | x1 + x2, with a bar before the covariates and another before any fixed effects.";
  private static final List<String> AS_FACTORS =
      Text.names("factor as.factor ordered as.ordered as.character");

  private final List<String> columns;
  private final List<String> ownFunctions;
  private final List<String> given;
  private final Map<String, List<String>> arguments = new LinkedHashMap<>();
  private final Map<String, String> computed = new LinkedHashMap<>();

  /** The columns that the dot leaves out: those taken away, and those that play another part. */
  private final Set<String> omitted = new LinkedHashSet<>();

  /** The columns that the dose and the outcome are computed from, whose codes they would hide. */
  private final Set<String> sources = new LinkedHashSet<>();

  private Boolean dot;
  private boolean surv;

  /**
   * Begins with nothing read.
   *
   * @param columns those of the data
   * @param ownFunctions those that the user has defined
   * @param given the arguments that the user gave, which no formula may give again
   */
  public Formula(List<String> columns, List<String> ownFunctions, List<String> given) {
    this.columns = columns;
    this.ownFunctions = ownFunctions;
    this.given = given;
  }

  /** Reads the whole model as the "outcome", and for any other argument the right of its tilde. */
  public Map<String, Object> read(String argument, String text) {
    Expression formula = new Expression(text);
    if (!formula.isBalanced()) {
      throw Text.error("The formula is %s, whose brackets do not match.", text);
    }
    if (argument.equals("outcome")) {
      readModel(formula);
    } else {
      List<Expression> sides = formula.split("~");
      readSum(argument, sides.get(sides.size() - 1));
    }
    for (String name : arguments.keySet()) {
      if (given.contains(name) && !name.equals(argument)) {
        throw Text.error("The formula gives `%s`. Leave out `%s`.", name, name);
      }
    }
    return Value.map(
        "arguments", arguments,
        "terms", computed,
        "omitted", List.copyOf(omitted),
        "sources", List.copyOf(sources),
        "dot", dot,
        "surv", surv);
  }

  private void readModel(Expression formula) {
    List<Expression> sides = formula.split("~");
    List<Expression> parts = sides.get(sides.size() - 1).split("|");
    if (sides.size() != 2
        || parts.size() > 3
        || sides.get(0).text().isEmpty()
        || parts.stream().anyMatch(part -> part.text().isEmpty())) {
      throw Text.error(
          "The formula is %s, but %s dosetrim takes no instruments.", formula.text(), SHAPE);
    }
    readOutcome(sides.get(0));
    if (parts.size() == 1) {
      throw Text.error(
          "The formula is %s, but %s %s",
          formula.text(), SHAPE, withABar(sides.get(0), parts.get(0)));
    }
    Sum dose = readSum("treatment", parts.get(0));
    if (arguments.get("treatment").size() != 1 || !dose.removed.isEmpty()) {
      throw Text.error(
          "The formula is %s, but must have one dose before its bar. Analyse one dose at a time, and put the other columns among the covariates, after that bar. Only fixed effects go after a second bar.",
          formula.text());
    }
    readSum(COVARIATES, parts.get(1)).terms().stream()
        .filter(term -> !term.isName() && isOfDoseAlone(term, dose.terms().get(0)))
        .findFirst()
        .ifPresent(
            term -> {
              throw Unsupported.refusal(
                  term,
                  "It is made of the dose, so it is no covariate. The learners find the curve.");
            });
    if (parts.size() == 3) {
      readSum(FIXED_EFFECTS, parts.get(2));
    }
  }

  private boolean isOfDoseAlone(Expression term, Expression dose) {
    return columnsIn(dose).size() == 1 && columnsIn(term).equals(columnsIn(dose));
  }

  private void readOutcome(Expression code) {
    surv = code.function().equals("Surv");
    if (surv) {
      Surv times = Surv.of(code);
      namesOf("outcome").add(name("outcome", times.time()));
      namesOf("event").add(name("event", times.status()));
    } else {
      namesOf("outcome").add(name("outcome", code));
    }
  }

  private Sum readSum(String argument, Expression code) {
    Sum sum = new Sum(code);
    if (argument.equals(COVARIATES)) {
      dot = sum.dot;
      omitted.addAll(sum.removed);
    } else if (sum.dot) {
      throw Text.error("The dot can stand only for covariates, not for the `%s`.", argument);
    }
    List<String> names = namesOf(argument);
    for (Expression term : sum.terms()) {
      switch (term.function()) {
        case "cluster" ->
            unnamed(term).forEach(each -> namesOf("cluster").add(name("cluster", each)));
        case "strata", "strat" ->
            unnamed(term).forEach(each -> names.add(asFactor(argument, each)));
        // Its other arguments choose contrasts, which no learner needs.
        case "C" -> names.add(asFactor(argument, term.arguments().get(0)));
        default ->
            names.add(
                (argument.equals(FIXED_EFFECTS) ? term.split("^") : List.of(term))
                    .stream()
                        .map(part -> summand(argument, part))
                        .collect(Collectors.joining("^")));
      }
    }
    return sum;
  }

  private static List<Expression> unnamed(Expression call) {
    if (call.arguments().stream()
        .anyMatch(each -> !each.mark().isEmpty() || each.text().isEmpty())) {
      throw Unsupported.refusal(call, "Give it only columns, with no other argument.");
    }
    return call.arguments();
  }

  private String asFactor(String argument, Expression code) {
    return name(argument, new Expression("factor(" + code.text() + ")"));
  }

  private String summand(String argument, Expression term) {
    Unsupported.refuseEffects(term, columns);
    Unsupported.refuseOperators(term);
    return name(argument, term);
  }

  /** A factor of a column keeps the column's name, so that `by` and `labels` find it. */
  private String name(String argument, Expression term) {
    if (term.isName()) {
      return term.plain();
    }
    Unsupported.refuseFunctions(term, ownFunctions);
    Expression named = term;
    while (AS_FACTORS.contains(named.function())) {
      named = named.arguments().get(0);
    }
    String name = named.isName() ? named.plain() : term.text();
    computed.put(name, term.text());
    if (!argument.equals(COVARIATES)) {
      omitted.addAll(columnsIn(term));
    }
    if (!named.isName() && List.of("outcome", "treatment").contains(argument)) {
      sources.addAll(columnsIn(term));
    }
    return name;
  }

  private List<String> namesOf(String argument) {
    return arguments.computeIfAbsent(argument, name -> new ArrayList<>());
  }

  private List<String> columnsIn(Expression term) {
    return term.variables().stream().filter(columns::contains).distinct().toList();
  }

  /** The formula that was meant, where one is sure to run and to ask the same question. */
  private String withABar(Expression outcome, Expression right) {
    readSum(COVARIATES, right);
    Expression first = right.split("+-").get(0);
    String after = right.text().substring(first.text().length()).strip();
    Expression rest = new Expression(after.replaceFirst("^\\+\\s*", ""));
    boolean sure =
        after.startsWith("+")
            && first.isName()
            && columns.contains(first.plain())
            && columns.containsAll(rest.variables())
            && columns.containsAll(outcome.variables())
            && Collections.disjoint(rest.variables(), first.variables());
    return sure
        ? Text.fill(
            "If %s is the dose, type: %s ~ %s | %s",
            first.text(), outcome.text(), first.text(), rest.text())
        : "Name the dose once, before the bar. A randomised dose has 1 for its covariates.";
  }
}
