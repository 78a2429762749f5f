package org.dosetrim.internal.checks;

import java.util.List;
import java.util.Set;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Status;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.settings.Setting;

/** Under fixed effects no effect is ok. That is usual, and the trend is then the answer. */
@Code(name = "no_overlap_within", topic = "overlap")
record NoOverlapWithin(StoredResult effect, Layout layout) implements CheckRule {
  /** The notices that follow from it. */
  static final Set<String> EXPLAINS =
      Set.of(
          "poor_overlap",
          "few_retained",
          "none_retained",
          "few_subjects",
          "few_clusters",
          "no_support",
          "little_weight",
          "sparse_reference",
          "bridged");

  @Override
  public void check(Notices out) {
    double reference = Setting.REFERENCE.in(effect.settings());
    List<DoseEstimate> compared =
        effect.rows().stream().filter(row -> row.dose() != reference).toList();
    out.warnIf(
        layout.notes().panel().any()
            && layout.space().hasTrend()
            && !compared.isEmpty()
            && compared.stream()
                .allMatch(
                    row ->
                        (row.status() == Status.SPARSE || row.status() == Status.NO_SUPPORT)
                            && !(row.retained() >= PoorOverlap.FEW)),
        "Given the other doses of their unit, few subjects could have received both a dose and the reference, so no effect is ok. Use the trend, which needs no overlap.");
  }
}
