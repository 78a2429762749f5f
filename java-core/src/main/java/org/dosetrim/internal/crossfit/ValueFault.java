package org.dosetrim.internal.crossfit;

import org.dosetrim.internal.audit.FaultCount;
import org.dosetrim.internal.text.Text;

/** A value in a data frame that a cross-fit refuses. */
public enum ValueFault {
  NEGATIVE("Weights must be zero or more."),
  INFINITE("Correct or remove those rows."),
  MISSING(
      "Set `missing` to 'drop' to leave those rows out, or to 'keep' to adjust for what is missing. "
          + ValueFault.OR_IMPUTE);

  static final String OR_IMPUTE =
      "Or impute them several times and give dose_analysis the list, or use pool_results.";

  final String advice;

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

  /** Throws if there are any faults. */
  public void refuse(String column, FaultCount faults) {
    faults.refuse("Column " + Text.quoted(column), Text.name(this) + " value", advice, row -> row);
  }
}
