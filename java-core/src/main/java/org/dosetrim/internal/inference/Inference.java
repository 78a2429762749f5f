package org.dosetrim.internal.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import org.dosetrim.Contrast;
import org.dosetrim.InputException;
import org.dosetrim.Interval;
import org.dosetrim.Status;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.outcome.Outcome;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Linearisation;
import org.dosetrim.internal.score.Readout;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.score.Trimming;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.sums.MomentSums;
import org.dosetrim.internal.sums.ScoredEstimand;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.table.RowKey;
import org.dosetrim.internal.text.Text;

/** Turns a score's sums into estimates, and given their statuses, into the table of a result. */
public final class Inference {
  /** A result's table and its global tests. */
  public record Tabulated(Columns table, GlobalTests tests) {}

  private final PreparedData data;
  private final Fit fit;
  private final ScoredEstimand scored;
  private final Estimand estimand;
  private final List<Row> rows = new ArrayList<>();
  private final InfluenceFunction influenceFunction;
  private final Estimates estimates;

  /** In each group, the estimates of the table and then any terms of a test. */
  private final Estimates all;

  private final List<RowKey> keys;
  private final int doses;

  public Inference(PreparedData data, Fit fit) {
    this.data = data;
    this.fit = fit;
    scored = fit.scored();
    estimand = scored.estimand();
    keys = RowKey.all(estimand.groups().count(), scored.scoring().width());
    doses = estimand.thresholds().length;
    double[] values = new double[keys.size()];
    Variances variances = new Variances(data, scored, keys, linearise(values));
    if (units() < 2 && estimand.groups().count() == 1) {
      throw new InputException(
          "`cluster` has only one cluster with any weight, but a variance needs at least 2.");
    }
    all =
        new Estimates(values, variances.covariance(), variances.df(), null, Estimates.Scale.PLAIN);
    int[] ofTable =
        keys.stream().filter(key -> key.dose() < doses).mapToInt(RowKey::index).toArray();
    influenceFunction = variances.influenceFunction().select(ofTable);
    estimates = ofTable(all.select(ofTable));
  }

  /** Fills in the values and the rows, and gives the influence coefficients. */
  private double[][] linearise(double[] values) {
    double[][] coefficients = new double[values.length][];
    for (RowKey key : keys) {
      Readout readout = scored.scoring().readout(key.group());
      MomentSums sums = scored.groups().get(key.group());
      Linearisation linearisation = readout.linearise(sums.at(key.dose()));
      double value = readout.uncentre(linearisation.estimate(), estimand.model().centre());
      if (key.dose() < doses) {
        Row row = new Row(scored, new RowKey(rows.size(), key.group(), key.dose()), value);
        rows.add(row);
        value = row.hasEstimate() ? value : Double.NaN;
      }
      values[key.index()] = value;
      coefficients[key.index()] = sums.coefficients(linearisation, key.dose());
      if (Double.isNaN(value)) {
        Arrays.fill(coefficients[key.index()], Double.NaN);
      }
    }
    return coefficients;
  }

  private Estimates ofTable(Estimates sampled) {
    double[] df = Setting.INTERVAL.in(estimand.settings()) == Interval.T ? sampled.df() : null;
    double[] sizes = rows.stream().mapToDouble(Row::effectiveN).toArray();
    Estimates whole =
        fit.withSmoothingError(
            new Estimates(sampled.values(), sampled.covariance(), df, sizes, scale()));
    for (int i = 0; df != null && data.outcome().bounded() && i < df.length; i++) {
      double risk = data.outcome().asRisk(rows.get(i).meanNearby());
      if (!Double.isNaN(risk)) {
        whole.df()[i] = Math.min(whole.df()[i], new Events(sizes[i], risk).mostDf());
      }
    }
    for (int i = 0; df != null && !estimand.target().byDose() && i < df.length; i++) {
      // A unit that holds much of the dose's variation draws the trend to it, and hides its
      // residual.
      whole.df()[i] = Math.min(whole.df()[i], Math.max(1, rows.get(i).effectiveUnits() - 1));
    }
    return whole;
  }

  private Estimates.Scale scale() {
    if (Setting.CONTRAST.in(estimand.settings()) != Contrast.DIFFERENCE) {
      return Estimates.Scale.RATIO;
    }
    return data.outcome().kind() == Outcome.Kind.RISK && estimand.target() == Target.CURVE
        ? Estimates.Scale.RISK
        : Estimates.Scale.PLAIN;
  }

  public Tabulated tabulate(List<Status> statuses) {
    Columns table = new Columns(data.layout.space().labels());
    rows.forEach(row -> describe(row, row.key().in(statuses), table));
    double byLargest = estimates.tabulate(table, estimand.settings(), estimand.target().tested());
    return new Tabulated(
        table.asResult(),
        GlobalTests.of(shapeTerms(statuses), byLargest, estimand.target() == Target.EFFECT));
  }

  private void describe(Row row, Status status, Columns table) {
    boolean found = row.hasThreshold();
    boolean trims = found && row.readout().trimming() != Trimming.NONE;
    if (estimand.target().byDose()) {
      table.append(
          "dose",
          row.dose(),
          "threshold",
          trims ? estimand.thresholds()[row.key().dose()] : Double.NaN,
          "retained",
          found ? row.retained() : Double.NaN);
    }
    table.append("effective_n", found ? row.effectiveN() : Double.NaN, "status", Text.name(status));
    if (estimand.target() == Target.EFFECT) {
      table.append(
          "reference", Setting.REFERENCE.in(estimand.settings()),
          "mean_at_dose", row.hasSupport() ? row.meanOutcomes()[0] : Double.NaN,
          "mean_at_reference", row.hasSupport() ? row.meanOutcomes()[1] : Double.NaN);
    }
    table.appendGroup(estimand.groups().labels(), row.key().group());
  }

  /** Null where there are none. A group with no row that is tested is left out. */
  private ShapeTerms shapeTerms(List<Status> statuses) {
    List<RowKey> terms = keys.stream().filter(key -> key.dose() >= doses).toList();
    if (terms.isEmpty()) {
      return null;
    }
    List<Integer> informed =
        estimand.keys().stream()
            .filter(key -> Estimates.isTested(key.in(statuses)))
            .map(RowKey::group)
            .toList();
    Estimates found = all.select(terms.stream().mapToInt(RowKey::index).toArray());
    Arrays.setAll(
        found.values(),
        i -> informed.contains(terms.get(i).group()) ? found.values()[i] : Double.NaN);
    LongSummaryStatistics units =
        scored.groups().stream().mapToLong(sums -> sums.freedom() + 1).summaryStatistics();
    // Groups may share their clusters.
    return new ShapeTerms(
        found,
        scored.scoring().width() - doses,
        data.model.design().clustered() ? units.getMax() : units.getSum());
  }

  public List<Row> rows() {
    return rows;
  }

  public Fit fit() {
    return fit;
  }

  public Estimand estimand() {
    return estimand;
  }

  public Estimates estimates() {
    return estimates;
  }

  /** The clusters, or subjects where there are none, that have any weight in the smallest group. */
  public long units() {
    return scored.groups().stream().mapToLong(MomentSums::weightedUnits).min().orElseThrow();
  }

  /** Those less the strata. */
  public long freedom() {
    return scored.groups().stream().mapToLong(MomentSums::freedom).min().orElseThrow();
  }

  public InfluenceFunction influenceFunction() {
    return influenceFunction;
  }
}
