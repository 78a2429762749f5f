package org.dosetrim;

import java.util.List;

/** Named columns, with the names that R and Python use. Only dosetrim implements this. */
public interface Table {
  /** The names of the columns, in order. */
  List<String> columns();

  /** The number of rows. */
  int size();

  /** A numeric column, with NaN where a figure does not exist. A level is its grid value. */
  double[] numbers(String column);

  /** Any column as it is printed. A level is its label. */
  List<String> text(String column);

  /** What the user should know before relying on the numbers. */
  List<String> warnings();
}
