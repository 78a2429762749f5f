package org.dosetrim.internal.audit;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.text.Text;

/** Checks that each part has a row for each subject, and a column for each node where it should. */
public final class DimensionCheck {
  private DimensionCheck() {}

  /** Checks one part's dimensions. A vector may also come as a matrix of one column. */
  public static void check(Part part, long[] shape, long rows, int nodes) {
    long columns = shape.length == 1 ? 1 : shape.length == 2 ? shape[1] : -1;
    long wanted = part.onGrid() ? nodes : part == Part.COVARIATES ? Math.max(0, columns) : 1;
    if (shape.length > 0 && shape[0] == rows && columns == wanted) {
      return;
    }
    String found =
        shape.length == 1
            ? "has " + Text.count(shape[0], "value")
            : "has shape "
                + Arrays.stream(shape).mapToObj(Long::toString).collect(Collectors.joining(" x "));
    String needed =
        part.onGrid()
            ? Text.fill(
                "%s x %s: a row for each subject and a column for each value of `grid`",
                rows, nodes)
            : Text.fill(
                "%s for each of the %s subjects",
                part == Part.COVARIATES ? "a row" : "one value", rows);
    boolean transposed = shape.length == 2 && shape[0] == wanted && shape[1] == rows;
    throw Text.error(
        "`%s` %s, but needs %s.%s",
        part.label(), found, needed, transposed ? " It looks transposed." : "");
  }
}
