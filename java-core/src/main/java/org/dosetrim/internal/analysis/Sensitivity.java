package org.dosetrim.internal.analysis;

import java.util.List;
import java.util.function.Function;
import org.dosetrim.Estimator;
import org.dosetrim.internal.confounding.Bounds;
import org.dosetrim.internal.confounding.Strength;
import org.dosetrim.internal.result.Estimation;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.table.Columns;

/**
 * One data set's sums for the bounds of an effect and of a trend. Either is null if it has none.
 */
public record Sensitivity(Bounds effect, Bounds trend) {
  /** The trend is null where there is none. */
  public static Sensitivity of(Estimation effect, Estimation trend) {
    boolean plugin = Setting.ESTIMATOR.in(effect.stored().settings()) == Estimator.PLUGIN;
    return new Sensitivity(
        plugin ? null : new Bounds(effect), trend == null ? null : new Bounds(trend));
  }

  /** The table of one of those parts, pooled over the data sets, or null. */
  static Columns table(
      StoredResult result, List<Sensitivity> dataSets, Function<Sensitivity, Bounds> part) {
    return part.apply(dataSets.get(0)) == null
        ? null
        : Bounds.of(result, dataSets.stream().map(part).toList(), Strength.DEFAULT);
  }
}
