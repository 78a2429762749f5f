package org.dosetrim.internal.passes;

import java.io.Serializable;
import java.util.Map;
import org.dosetrim.internal.text.Value;

/**
 * How a cross-fit was run, as far as a paper must say.
 *
 * @param learners for each model that was fitted, such as "outcome", the user's learner in words,
 *     or no text for the default
 * @param rows how many the learners had, which on Spark are a sample
 * @param columns those of the weights, the clusters, the strata and the events, by role
 * @param subset the rule that chose the rows, or null
 * @param medianTime of follow-up, or NaN for any other outcome
 * @param imputed whether the data are one of several imputed sets
 */
public record FitRecord(
    Map<String, String> learners,
    int folds,
    int repeats,
    long seed,
    long rows,
    Map<String, String> columns,
    String subset,
    long outsideSubset,
    double medianTime,
    boolean imputed)
    implements Serializable {

  public Map<String, Object> encode() {
    return Value.map(
        "learners",
        learners,
        "folds",
        folds,
        "repeats",
        repeats,
        "seed",
        seed,
        "rows",
        rows,
        "columns",
        columns,
        "subset",
        subset,
        "outside_subset",
        outsideSubset,
        "median_time",
        medianTime,
        "imputed",
        imputed);
  }

  public static FitRecord decode(Value stored) {
    return new FitRecord(
        stored.get("learners").textsByName(),
        stored.get("folds").count(),
        stored.get("repeats").count(),
        stored.get("seed").whole(),
        stored.get("rows").whole(),
        stored.get("columns").textsByName(),
        stored.get("subset").orElse(null, Value::text),
        stored.get("outside_subset").whole(),
        stored.get("median_time").orElse(Double.NaN, Value::number),
        stored.get("imputed").flag());
  }
}
