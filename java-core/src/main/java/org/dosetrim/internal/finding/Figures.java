package org.dosetrim.internal.finding;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.statistics.descriptive.Median;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Status;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Text;

/**
 * Writes out the figures of one result. All have the digits that its typical standard error
 * supports, so a sentence and a table show the same. Risks are per cent.
 */
public final class Figures {
  private final StoredResult result;
  private final boolean risk;
  private final boolean ratio;

  /** The typical standard errors of an estimate, and of one of the means that it compares. */
  private final double ofEstimates;

  private final double ofMeans;

  Figures(StoredResult result, boolean risk) {
    this.result = result;
    this.risk = risk;
    ratio = result.estimates().scale() == Estimates.Scale.RATIO;
    // A ratio near 1 needs two decimals to be told from it.
    ofEstimates =
        ratio ? Math.min(0.2, typical(DoseEstimate::stdError)) : typical(DoseEstimate::stdError);
    ofMeans =
        ratio
            ? typical(row -> row.stdError() / row.estimate() * row.meanAtReference())
            : ofEstimates;
  }

  /** The median among the rows that are ok, or else among all. */
  private double typical(ToDoubleFunction<DoseEstimate> error) {
    List<DoseEstimate> rows =
        result.rows().stream().filter(row -> error.applyAsDouble(row) > 0).toList();
    boolean anyOk = rows.stream().anyMatch(row -> row.status() == Status.OK);
    return Median.withDefaults()
        .evaluate(
            rows.stream()
                .filter(row -> !anyOk || row.status() == Status.OK)
                .mapToDouble(error)
                .toArray());
  }

  private static String written(double value, double precision, double unit) {
    return Double.isFinite(value) ? Text.rounded(unit * value, unit * precision) : "";
  }

  /** An estimate, a limit or a bound. It is empty where there is none. */
  public String of(double value) {
    return written(value, ofEstimates, risk && !ratio ? 100 : 1);
  }

  public String range(double low, double high) {
    return Double.isFinite(low + high) ? limit(low) + " to " + limit(high) : "";
  }

  /** One that would round to no effect gets more digits, to show which side it lies on. */
  private String limit(double value) {
    double unit = risk && !ratio ? 100 : 1;
    for (double precision = ofEstimates; precision > ofEstimates / 500; precision /= 10) {
      String shown = written(value, precision, unit);
      if (!result.about().quantity().tested() || Double.parseDouble(shown) != (ratio ? 1 : 0)) {
        return shown;
      }
    }
    return of(value);
  }

  public String mean(double value) {
    return written(value, ofMeans, risk ? 100 : 1) + (risk && Double.isFinite(value) ? "%" : "");
  }

  /** What follows an estimate in a sentence. */
  String unit() {
    return risk && !ratio ? " percentage points" : "";
  }

  /** Such as "95% interval". */
  public String interval() {
    return level() + " interval";
  }

  public String level() {
    return Text.fill("%s%%", 100 * Setting.LEVEL.in(result.settings()));
  }

  /** The value that means no effect. */
  public String none() {
    return ratio ? "1" : "0";
  }

  /** Such as "difference" or "odds ratio". */
  String contrast() {
    return Text.name(Setting.CONTRAST.in(result.settings())).replace('_', ' ');
  }

  /** The heading of the column of estimates. */
  public String heading() {
    Target target = result.about().quantity().target();
    if (target == Target.CURVE) {
      return risk ? "Risk (%)" : "Mean";
    }
    return Text.capitalised(target == Target.EFFECT ? contrast() : Text.name(target))
        + (risk && !ratio ? " (points)" : "");
  }

  /** The share is an estimate, and noise can take it a little past everyone. */
  public static String retained(DoseEstimate row) {
    double share = row.status() == Status.OK ? Math.min(1, row.retained()) : row.retained();
    return Double.isFinite(share) ? Text.percent(Math.max(0, share)) : "";
  }
}
