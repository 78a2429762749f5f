package org.dosetrim;

import java.util.function.LongUnaryOperator;

/** The data or the settings cannot be used. The message says what was found and what to do. */
public final class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private final String beforeRow;
  private final long row;
  private final String afterRow;

  /** An error that concerns no single row. */
  public InputException(String message) {
    this(message, -1, "");
  }

  /** An error whose message names a row, counted from 0, between its two parts. */
  public InputException(String beforeRow, long row, String afterRow) {
    this.beforeRow = beforeRow;
    this.row = row;
    this.afterRow = afterRow;
  }

  /** The message for a language whose first row has the given number. */
  public String message(int firstRow) {
    return row < 0 ? beforeRow : beforeRow + (row + firstRow) + afterRow;
  }

  /** The same error for rows that are numbered otherwise, as those of a subset are in the whole. */
  public InputException renumbered(LongUnaryOperator numbers) {
    return row < 0 ? this : new InputException(beforeRow, numbers.applyAsLong(row), afterRow);
  }

  @Override
  public String getMessage() {
    return message(0);
  }
}
