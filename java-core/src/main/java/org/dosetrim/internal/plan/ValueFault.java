package org.dosetrim.internal.plan;

import org.dosetrim.internal.data.Defect;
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

  /** Throws if the defect has any rows. */
  public void refuse(String column, Defect defect) {
    defect.refuse("Column " + Text.quoted(column), Text.name(this) + " value", advice, row -> row);
  }
}
