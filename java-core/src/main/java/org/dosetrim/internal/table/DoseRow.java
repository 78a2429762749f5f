package org.dosetrim.internal.table;

import java.util.Map;
import java.util.Optional;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Status;
import org.dosetrim.internal.text.Value;

/** One row of a result's table. */
record DoseRow(Map<String, Object> cells) implements DoseEstimate {
  private double number(String column) {
    return (Double) cells.getOrDefault(column, Double.NaN);
  }

  @Override
  public double dose() {
    return number("dose");
  }

  @Override
  public double estimate() {
    return number("estimate");
  }

  @Override
  public double stdError() {
    return number("std_error");
  }

  @Override
  public double confLow() {
    return number("conf_low");
  }

  @Override
  public double confHigh() {
    return number("conf_high");
  }

  @Override
  public double bandLow() {
    return number("band_low");
  }

  @Override
  public double bandHigh() {
    return number("band_high");
  }

  @Override
  public double threshold() {
    return number("threshold");
  }

  @Override
  public double retained() {
    return number("retained");
  }

  @Override
  public double effectiveN() {
    return number("effective_n");
  }

  @Override
  public double pValue() {
    return number("p_value");
  }

  @Override
  public Status status() {
    return new Value("status", cells.get("status")).constant(Status.class);
  }

  @Override
  public double meanAtDose() {
    return number("mean_at_dose");
  }

  @Override
  public double meanAtReference() {
    return number("mean_at_reference");
  }

  @Override
  public double df() {
    return number("df");
  }

  @Override
  public Optional<String> group() {
    return Optional.ofNullable((String) cells.get("group"));
  }
}
