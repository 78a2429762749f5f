package org.dosetrim.internal.checks;

import java.util.Collections;
import java.util.List;
import org.dosetrim.internal.result.StoredResult;

/** It is no error, since a rule that leaves subjects out may depend on an imputed value. */
@Code(name = "unequal_subjects", topic = "the inputs")
public record UnequalSubjects(List<StoredResult> pooled) implements CheckRule {

  @Override
  public void check(Notices out) {
    List<Long> sizes =
        pooled.stream().map(result -> result.about().study().subjects()).distinct().toList();
    out.warnIf(
        sizes.size() > 1,
        "`results` have from {fewest} to {most} subjects, but Rubin's rules are for imputations of the same subjects.",
        Collections.min(sizes),
        Collections.max(sizes));
  }
}
