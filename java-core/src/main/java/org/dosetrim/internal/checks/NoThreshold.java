package org.dosetrim.internal.checks;

import org.dosetrim.Status;
import org.dosetrim.internal.settings.Setting;

/** Even a threshold of zero trims more than {@code trim}. */
@Code(name = "no_threshold", topic = "sparse doses", status = Status.NO_THRESHOLD)
record NoThreshold(Evidence of) implements CheckRule {

  @Override
  public void check(Notices out) {
    out.warnIf(
        out.flag(row -> !row.hasThreshold()),
        "No threshold trims as little as `trim` at {where}: raise `trim`, %sor give a fixed `threshold`.",
        Setting.EPSILON.givenIn(of.settings) ? "use `softness` in place of `epsilon`, " : "");
  }
}
