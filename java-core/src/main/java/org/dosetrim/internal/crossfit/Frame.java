package org.dosetrim.internal.crossfit;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.internal.doses.Labels;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.text.Limits;
import org.dosetrim.internal.text.Text;

/** The columns that a cross-fit uses. That of a role which none plays is null. */
public record Frame(
    Map<Role, Variable> roles, List<Variable> covariates, List<Variable> fixedEffects) {
  /** The function gives null for a role that no column plays. */
  public static Frame of(
      Function<Role, Variable> playing, List<Variable> covariates, List<Variable> fixedEffects) {
    Map<Role, Variable> roles = new EnumMap<>(Role.class);
    Stream.of(Role.values())
        .forEach(role -> roles.compute(role, (key, absent) -> playing.apply(role)));
    return new Frame(roles, covariates, fixedEffects);
  }

  /** With another column in a role, or with none for null. */
  public Frame with(Role role, Variable column) {
    return of(each -> each == role ? column : roles.get(each), covariates, fixedEffects);
  }

  public Variable outcome() {
    return roles.get(Role.OUTCOME);
  }

  public Variable event() {
    return roles.get(Role.EVENT);
  }

  public Variable treatment() {
    return roles.get(Role.TREATMENT);
  }

  public Variable weights() {
    return roles.get(Role.WEIGHTS);
  }

  public Variable cluster() {
    return roles.get(Role.CLUSTER);
  }

  public Variable strata() {
    return roles.get(Role.STRATA);
  }

  public Variable fold() {
    return roles.get(Role.FOLD);
  }

  public int rows() {
    return treatment().values().length;
  }

  public double weight(int row) {
    return weights() == null ? 1 : weights().values()[row];
  }

  /** The weights scaled to mean 1, so that their unit does not change a learner's penalty. */
  public double[] learnerWeights() {
    double mean =
        IntStream.range(0, rows())
            .mapToDouble(this::weight)
            .filter(w -> w > 0)
            .average()
            .orElseThrow();
    return IntStream.range(0, rows()).mapToDouble(row -> weight(row) / mean).toArray();
  }

  /** The columns that pass into the nuisances as they are. */
  public Map<Part, Variable> parts() {
    Map<Part, Variable> parts = new EnumMap<>(Part.class);
    roles.keySet().stream()
        .filter(role -> role.part != null)
        .forEach(role -> parts.put(role.part, roles.get(role)));
    return parts;
  }

  /** The outcome, the dose and the covariates. */
  public List<Variable> modelled() {
    return Stream.concat(Stream.of(outcome(), treatment()), covariates.stream()).toList();
  }

  private List<Variable> all() {
    return Stream.of(roles.values(), fixedEffects, covariates).flatMap(Collection::stream).toList();
  }

  /** The doses of the rows that have any weight. */
  double[] weightedDoses() {
    return IntStream.range(0, rows())
        .filter(row -> weight(row) > 0)
        .mapToDouble(row -> treatment().values()[row])
        .toArray();
  }

  /** A dose or an outcome keeps its numbers. */
  Frame withLabelledCategories() {
    return new Frame(
        roles,
        covariates.stream().map(Variable::asCategoryIfLabelled).toList(),
        fixedEffects.stream().map(Variable::asCategoryIfLabelled).toList());
  }

  void refuseOtherTypes() {
    all().forEach(Variable::refuseOtherTypes);
  }

  /** Refuses values that no setting can accept. */
  void checkValues() {
    if (Arrays.stream(outcome().values())
            .filter(value -> !Double.isNaN(value))
            .distinct()
            .limit(3)
            .count()
        > 2) {
      outcome()
          .requireNumbers("An outcome must be numeric, or have only two labels. " + twoLabels());
    }
    if (weights() != null) {
      weights().requireNumbers("Weights must be numbers.");
      ValueFault.NEGATIVE.check(weights());
    }
    for (Variable covariate : covariates) {
      if (covariate.kind() == Variable.Kind.TEXT) {
        covariate.refuseNumerals(
            "Convert it to numbers, or to a factor or categorical column if they are labels.");
      }
    }
    all().forEach(ValueFault.INFINITE::check);
  }

  /** How to make two of the outcome's labels. */
  private String twoLabels() {
    List<String> labels = outcome().labels();
    List<String> alike = Labels.alike(labels).stream().map(Text::quoted).toList();
    if (!alike.isEmpty()) {
      return Text.fill("These are blank, or differ only by case or spaces: %s.", alike);
    }
    String all =
        Text.fill(
            "It has %s. Make any that mean no answer missing.",
            labels.stream().map(Text::quoted).toList());
    String name = outcome().name();
    return outcome().kind() != Variable.Kind.ORDERED
        ? all
        : Text.fill(
            "%s Give each a score, or for the risk of one label or higher, write the outcome in a formula as: I(%s >= \"%s\")",
            all,
            name.matches("[a-zA-Z][\\w.]*") ? name : "`" + name + "`",
            labels.get(labels.size() / 2).replace("\\", "\\\\").replace("\"", "\\\""));
  }

  /** The columns in which a missing value rules a row out. */
  private List<Variable> needed(CrossFitOptions.Missing missing) {
    return missing == CrossFitOptions.Missing.KEEP
        ? new Frame(roles, List.of(), fixedEffects)
            .with(Role.OUTCOME, null)
            .with(Role.EVENT, null)
            .all()
        : all();
  }

  /** The rows that have every value that is needed. */
  public int[] usableRows(CrossFitOptions.Missing missing, boolean imputed) {
    List<Variable> columns =
        needed(missing).stream().filter(column -> column.missing() > 0).toList();
    if (missing == CrossFitOptions.Missing.ERROR && !columns.isEmpty()) {
      List<String> others = describe(missingCounts(columns.subList(1, columns.size())));
      columns
          .get(0)
          .refuse(
              Double::isNaN,
              "missing value",
              Text.when(!others.isEmpty(), "Values are also missing in %s. ", others).orElse("")
                  + (imputed
                      ? "The imputation left them unfilled: fill them too, or set `missing` to 'drop' or 'keep'."
                      : columns.stream().allMatch(needed(CrossFitOptions.Missing.KEEP)::contains)
                          ? "Set `missing` to 'drop' to leave those rows out. "
                              + ValueFault.OR_IMPUTE
                          : ValueFault.MISSING.advice));
    }
    return IntStream.range(0, rows())
        .filter(row -> columns.stream().noneMatch(column -> Double.isNaN(column.values()[row])))
        .toArray();
  }

  /** How many values each needed column lacks. */
  public Map<String, Long> missingCounts(CrossFitOptions.Missing missing) {
    return missingCounts(needed(missing));
  }

  static Map<String, Long> missingCounts(List<Variable> columns) {
    Map<String, Long> counts = new LinkedHashMap<>();
    columns.forEach(column -> counts.put(column.name(), column.missing()));
    return counts;
  }

  /**
   * Such as "'age' (7)" for each column that lacks any values, with those that lack the most first.
   */
  public static List<String> describe(Map<String, Long> missing) {
    return missing.keySet().stream()
        .filter(name -> missing.get(name) > 0)
        .sorted(Comparator.comparing(name -> -missing.get(name)))
        .map(name -> Text.fill("'%s' (%s)", name, missing.get(name)))
        .toList();
  }

  /** How many groups a covariate makes. Its missing values are one. */
  int groupsOf(String name, Layout layout) {
    Variable covariate =
        covariates.stream()
            .filter(column -> column.name().equals(name))
            .findFirst()
            .orElseThrow(() -> Groups.unknown(name, layout));
    int groups = covariate.distinct().length + (covariate.missing() > 0 ? 1 : 0);
    if (groups > Limits.GROUPS) {
      throw Groups.tooMany(name);
    }
    return groups;
  }

  /** The columns "name=label" of the factors among the covariates, in the factors' own order. */
  List<String> categoryOrder() {
    return covariates.stream()
        .filter(column -> column.kind().isFactor())
        .flatMap(column -> column.labels().stream().map(label -> column.name() + "=" + label))
        .toList();
  }

  /**
   * Some rows. A covariate's categories are sorted, so that text and factor give the same columns,
   * unless they are to keep their order.
   */
  Frame select(int[] rows, boolean keepOrder) {
    return of(
        role -> roles.containsKey(role) ? roles.get(role).select(rows, true) : null,
        covariates.stream().map(column -> column.select(rows, keepOrder)).toList(),
        fixedEffects.stream().map(column -> column.select(rows, true)).toList());
  }
}
