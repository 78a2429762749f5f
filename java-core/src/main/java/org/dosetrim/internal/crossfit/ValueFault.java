package org.dosetrim.internal.crossfit;

import org.dosetrim.internal.data.FaultCount;
import org.dosetrim.internal.text.Text;

/** A value in a data frame that a cross-fit refuses. */
public enum ValueFault {
  NEGATIVE("Weights must be zero or more."),
  INFINITE("Correct or remove those rows."),
  MISSING("Impute them, or set `missing` to 'drop'.");

  private final String advice;

  ValueFault(String advice) {
    this.advice = advice;
  }

  void check(Variable column) {
    refuse(
        column.name(),
        column.find(
            value ->
                this == NEGATIVE
                    ? value < 0
                    : this == INFINITE ? Double.isInfinite(value) : Double.isNaN(value)));
  }

  /** Throws if the faults has any rows. */
  public void refuse(String column, FaultCount faults) {
    faults.refuse("Column " + Text.quoted(column), Text.name(this) + " value", advice, row -> row);
  }
}
