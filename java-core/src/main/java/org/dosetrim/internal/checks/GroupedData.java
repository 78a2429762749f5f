package org.dosetrim.internal.checks;

import java.util.List;

/** A data frame's own groups, such as dplyr's, play no part unless {@code by} names them. */
@Code(name = "grouped_data", topic = "grouped data")
record GroupedData(List<String> columns) implements CheckRule {
  @Override
  public void check(Notices out) {
    out.warnIf(
        !columns.isEmpty(),
        "`data` is grouped by {groups:quoted}, but all its rows are analysed together. For an estimate in each group, %s among the `covariates` and give its name as `by`. Otherwise ungroup it.",
        columns,
        columns.size() == 1 ? "put that column" : "paste those columns into one, put it");
  }
}
