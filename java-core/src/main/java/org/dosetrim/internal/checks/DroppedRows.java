package org.dosetrim.internal.checks;

import java.util.Map;
import org.dosetrim.internal.crossfit.Frame;
import org.dosetrim.internal.notice.Notice;

/**
 * Incomplete rows were left out.
 *
 * @param missing how many values each column lacks
 * @param keepable how many rows would remain under missing = "keep"
 */
@Code(name = "dropped_rows", topic = "dropped rows")
public record DroppedRows(long given, long kept, Map<String, Long> missing, long keepable)
    implements CheckRule {
  private static final double MANY = 0.05;

  @Override
  public void check(Notices out) {
    boolean many = given - kept > MANY * given;
    String advice =
        keepable - kept > (given - kept) / 2
            ? "consider `missing` 'keep', or imputation."
            : "consider imputation.";
    if (kept < given) {
      out.add(
          many ? Notice.Level.WARNING : Notice.Level.NOTE,
          "Dropped {rows:row} with missing values, in {columns}; {kept} remain.%s",
          given - kept,
          Frame.describe(missing),
          kept,
          many ? " That can bias the estimates: " + advice : "");
    }
  }
}
