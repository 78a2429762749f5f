package org.dosetrim.internal.checks;

import org.dosetrim.Status;
import org.dosetrim.internal.settings.Setting;

/** Trimming leaves nobody, so there is no estimate. */
@Code(name = "none_retained", topic = "sparse doses", status = Status.NO_SUPPORT)
record NoneRetained(Evidence of) implements CheckRule {
  @Override
  public void check(Notices out) {
    String trim = "`trim`, which takes all subjects with tied densities at once";
    out.warnIf(
        out.flag(row -> !row.hasSupport() && of.trims && !(row.retained() > FewRetained.LEAST)),
        "No subject is retained at {where}: lower %s, or keep `at` where the data are.",
        Setting.TRIM.givenIn(of.settings) ? trim : "`threshold`");
  }
}
