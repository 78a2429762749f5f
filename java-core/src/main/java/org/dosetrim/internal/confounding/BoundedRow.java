package org.dosetrim.internal.confounding;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.numbers.rootfinder.BrentSolver;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.table.Columns;

/**
 * The bounds of one row of a result, on the symmetric scale. A bound is itself an estimate, so
 * those of imputed data sets are pooled by Rubin's rules.
 */
final class BoundedRow {
  private final StoredResult result;
  private final Estimates estimates;
  private final int row;
  private final List<Bounds.Row> dataSets;
  private final double b;
  private final double critical;

  BoundedRow(StoredResult result, int row, List<Bounds.Row> dataSets) {
    this.result = result;
    this.row = row;
    this.dataSets = dataSets;
    estimates = result.estimates();
    b = mean(each -> each.b);
    critical = estimates.critical(row, Normal.critical(1 - Setting.LEVEL.in(result.settings())));
  }

  private double mean(ToDoubleFunction<Bounds.Row> value) {
    return dataSets.stream().mapToDouble(value).sum() / dataSets.size();
  }

  /** The confidence limit beyond the bound estimate + side * factor * B, on a side of 1 or -1. */
  private double limit(double side, double factor) {
    double multiple = side * factor;
    double bound = estimates.centre(row) + multiple * b;
    double count = dataSets.size();
    double between =
        count == 1
            ? 0
            : (count + 1) / (count - 1) * mean(each -> Math.pow(each.bound(multiple) - bound, 2));
    double error = Math.sqrt(mean(each -> each.varianceOfBound(multiple)) + between);
    return bound + side * critical * error + estimates.widening(row, side * critical);
  }

  /** The factor at which the limit nearer to zero reaches it. */
  private double factorThatEndsSignificance(double factorThatEndsEffect) {
    double side = -Math.signum(estimates.centre(row));
    DoubleUnaryOperator clearance = factor -> -side * limit(side, factor);
    return side == 0 || clearance.applyAsDouble(0) <= 0
        ? 0
        : new BrentSolver(1e-12, 0, 0).findRoot(clearance, 0, factorThatEndsEffect * (1 + 1e-9));
  }

  void appendTo(Columns table, Strength strength) {
    double bias = strength.factor() * b;
    double centre = estimates.centre(row);
    double toZero = Math.abs(centre) / b;
    double unit = estimates.scale() == Estimates.Scale.RATIO ? estimates.values()[row] : 1;
    boolean tested =
        result.about().quantity().target().tested() && Double.isFinite(toZero + limit(1, 0));
    double ofInterval = tested ? factorThatEndsSignificance(toZero) : Double.NaN;
    table.append(
        "bias", bias * unit,
        "bound_low", estimates.limit(centre - bias),
        "bound_high", estimates.limit(centre + bias),
        "conf_low", estimates.limit(limit(-1, strength.factor())),
        "conf_high", estimates.limit(limit(1, strength.factor())),
        "robustness_value", tested ? strength.equalShares(toZero) : Double.NaN,
        "robustness_value_interval", strength.equalShares(ofInterval),
        "outcome_share", strength.outcomeShare(),
        "dose_share", strength.doseShare());
  }
}
