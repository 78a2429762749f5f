package org.dosetrim.internal.crossfit;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.internal.data.Part;

/** The columns that a cross-fit uses. Weights, cluster and fold may be null. */
public record Frame(
    Variable outcome,
    Variable treatment,
    List<Variable> covariates,
    Variable weights,
    Variable cluster,
    Variable fold) {

  public int rows() {
    return treatment.values().length;
  }

  double weight(int row) {
    return weights == null ? 1 : weights.values()[row];
  }

  /** The weights scaled to mean 1, so that their unit does not change a learner's penalty. */
  double[] learnerWeights() {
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
    Map<Part, Variable> parts =
        new EnumMap<>(Map.of(Part.TREATMENT, treatment, Part.OUTCOME, outcome));
    parts.compute(Part.WEIGHTS, (part, absent) -> weights);
    parts.compute(Part.CLUSTER, (part, absent) -> cluster);
    return parts;
  }

  private List<Variable> all() {
    return Stream.concat(Stream.of(outcome, treatment, weights, cluster, fold), covariates.stream())
        .filter(Objects::nonNull)
        .toList();
  }

  /** Refuses columns of the wrong type, and values that no setting can accept. */
  void checkValues(Recipe recipe) {
    all().forEach(Variable::refuseOtherTypes);
    recipe.check(treatment);
    if (Arrays.stream(outcome.values())
            .filter(value -> !Double.isNaN(value))
            .distinct()
            .limit(3)
            .count()
        > 2) {
      outcome.requireNumbers("An outcome must be numeric, or have only two labels.");
    }
    if (weights != null) {
      weights.requireNumbers("Weights must be numbers.");
      ValueFault.NEGATIVE.check(weights);
    }
    for (Variable covariate : covariates) {
      if (covariate.kind() == Variable.Kind.TEXT) {
        covariate.refuseNumerals(
            "Convert it to numbers, or to a factor or categorical column if they are labels.");
      }
    }
    all().forEach(ValueFault.INFINITE::check);
  }

  /** The rows with no missing value. Others are an error unless they are to be dropped. */
  int[] completeRows(boolean drop) {
    List<Variable> columns = all();
    if (!drop) {
      columns.forEach(ValueFault.MISSING::check);
    }
    return IntStream.range(0, rows())
        .filter(row -> columns.stream().noneMatch(column -> Double.isNaN(column.values()[row])))
        .toArray();
  }

  /** How many values each column lacks. */
  Map<String, Long> missingCounts() {
    Map<String, Long> counts = new LinkedHashMap<>();
    all()
        .forEach(
            column ->
                counts.put(
                    column.name(), Arrays.stream(column.values()).filter(Double::isNaN).count()));
    return counts;
  }

  /** A covariate's categories are always sorted, so that text and factor give the same columns. */
  Frame select(int[] rows) {
    UnaryOperator<Variable> select = column -> column == null ? null : column.select(rows, true);
    return new Frame(
        select.apply(outcome),
        select.apply(treatment),
        covariates.stream().map(column -> column.select(rows, false)).toList(),
        select.apply(weights),
        select.apply(cluster),
        select.apply(fold));
  }
}
