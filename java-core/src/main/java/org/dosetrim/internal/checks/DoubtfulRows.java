package org.dosetrim.internal.checks;

import java.util.List;
import java.util.function.DoublePredicate;
import org.dosetrim.Status;
import org.dosetrim.internal.result.StoredResult;

/** A table that has no statuses is made from rows that are not ok. */
@Code(name = "doubtful_rows", topic = "sparse doses")
public record DoubtfulRows(StoredResult result, DoublePredicate usesDose, String figures)
    implements CheckRule {

  @Override
  public void check(Notices out) {
    List<String> doses =
        result.rows().stream()
            .filter(
                row ->
                    row.status() != Status.OK
                        && !Double.isNaN(row.estimate())
                        && usesDose.test(row.dose()))
            .map(result.about().study()::describe)
            .toList();
    boolean byDose = result.about().quantity().target().byDose();
    out.warnIf(
        !doses.isEmpty(),
        "The result is not ok "
            + (byDose ? "at {doses:doses}" : "for {trends}")
            + ", so distrust %s too.",
        doses,
        figures);
  }
}
