package org.dosetrim.internal.table;

import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Status;
import org.dosetrim.internal.text.Value;

/** One row of a result's table. */
record DoseRow(
    double dose,
    double estimate,
    double stdError,
    double confLow,
    double confHigh,
    double bandLow,
    double bandHigh,
    double threshold,
    double retained,
    double effectiveN,
    double pValue,
    double meanAtDose,
    double meanAtReference,
    double df,
    Status status,
    Optional<String> group)
    implements DoseEstimate {
  static DoseRow of(Map<String, Object> cells) {
    Function<String, Double> at = column -> (Double) cells.getOrDefault(column, Double.NaN);
    return new DoseRow(
        at.apply("dose"), at.apply("estimate"),
        at.apply("std_error"), at.apply("conf_low"),
        at.apply("conf_high"), at.apply("band_low"),
        at.apply("band_high"), at.apply("threshold"),
        at.apply("retained"), at.apply("effective_n"),
        at.apply("p_value"), at.apply("mean_at_dose"),
        at.apply("mean_at_reference"), at.apply("df"),
        new Value("status", cells.get("status")).constant(Status.class),
            Optional.ofNullable((String) cells.get("group")));
  }
}
