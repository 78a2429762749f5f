package org.dosetrim.internal.checks;

import org.dosetrim.Interval;
import org.dosetrim.Settings;
import org.dosetrim.Status;
import org.dosetrim.internal.settings.Setting;

/** Many rows from a few clusters are not many observations. */
@Code(name = "few_clusters", topic = "sparse doses", status = Status.SPARSE)
record FewClusters(Evidence of) implements CheckRule {

  @Override
  public void check(Notices out) {
    boolean clustered = of.data.model.design().clustered();
    if (clustered && out.flag(row -> row.effectiveClusters() < fewest(of.settings))) {
      out.warn(
          "Fewer than {fewest} clusters effectively inform {where}, so the interval is too narrow: %skeep `at` where more clusters are.",
          fewest(of.settings), of.widenOr());
    }
  }

  /** Student's intervals allow for few clusters, but not for a handful. */
  static int fewest(Settings settings) {
    return Setting.INTERVAL.in(settings) == Interval.T ? 5 : 10;
  }
}
