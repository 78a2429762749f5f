package org.dosetrim.internal.checks;

import org.dosetrim.internal.score.Moment;
import org.dosetrim.internal.settings.Setting;

/** An effect's reference has too few subjects for any comparison. */
@Code(name = "sparse_reference", topic = "sparse doses")
record SparseReference(Evidence of) implements CheckRule {

  @Override
  public void check(Notices out) {
    if (of.effect
        && of.inference.rows().stream()
            .allMatch(row -> row.effectiveN(Moment.REFERENCE_WEIGHT) < FewSubjects.FEWEST)) {
      out.warn(
          "Fewer than {fewest} subjects effectively inform the reference, {reference}, so every effect is sparse or has no_support. Set `reference` to a commoner dose.",
          FewSubjects.FEWEST,
          of.data.layout.describe(Setting.REFERENCE.in(of.settings)));
    }
  }
}
