package org.dosetrim.internal.plan;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The columns that a cross-fit uses. Weights, cluster and fold may be null. */
public record Frame(
    Variable outcome,
    Variable treatment,
    List<Variable> covariates,
    Variable weights,
    Variable cluster,
    Variable fold) {

  int rows() {
    return treatment.values().length;
  }

  double weight(int row) {
    return weights == null ? 1 : weights.values()[row];
  }

  private List<Variable> all() {
    return Stream.concat(Stream.of(outcome, treatment, weights, cluster, fold), covariates.stream())
        .filter(Objects::nonNull)
        .toList();
  }

  /** Refuses columns of the wrong type, and values that no setting can accept. */
  void checkValues(boolean discrete) {
    all().forEach(Variable::refuseOtherTypes);
    if (!discrete) {
      treatment.requireNumbers("Give doses as numbers, or set `treatment_type` to 'discrete'.");
    }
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
