package org.dosetrim.internal.confounding;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Estimator;
import org.dosetrim.InputException;
import org.dosetrim.internal.checks.DoubtfulRows;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.inference.InfluenceFunction;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.result.Estimation;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.sums.Scoring;
import org.dosetrim.internal.sums.UnitProducts;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.table.RowKey;

/**
 * How far a hidden confounder could move each estimate, with the retained population held fixed.
 * The bias is a {@link Strength#factor} times B = sqrt(sigma2 nu2), where sigma2 = mean((Y - mu)^2)
 * and nu2 = mean(alpha^2). Bounds for ratios are made on the log scale.
 */
public final class Bounds {
  /** The weighted values that are summed at each dose. */
  private static final int INFLUENCE = 0;

  private static final int ALPHA_SQUARED = 1;
  private static final int WEIGHT = 2;
  private static final int SQUARED_RESIDUAL = 3;
  private static final int COUNTED = 4;

  private final Estimation estimation;
  private final Estimates estimates;
  private final UnitProducts[] groups;

  /** Makes the one pass over a data set that bounds of any strength need. */
  public Bounds(Estimation estimation) {
    this.estimation = estimation;
    estimates = estimation.stored().estimates();

    if (Setting.ESTIMATOR.in(estimation.estimand().settings()) == Estimator.PLUGIN) {
      throw new InputException(
          "The `estimator` 'plugin' gives no weight to the residuals, so it has no bounds. Use 'trimmed'.");
    }
    groups =
        estimation
            .data()
            .runner
            .run(
                sums(
                    estimation.estimand(),
                    estimation.scoring(),
                    estimation.influence(),
                    estimation.data().summary.outcomes.sd()));
  }

  /** The result is the one data set's own, or else that which was pooled from several. */
  public static Columns of(StoredResult result, List<Bounds> dataSets, Strength strength) {
    List<DoseEstimate> rows = result.rows();
    Columns table = new Columns(result.table().labels());
    for (RowKey key : result.keys()) {
      table.append("dose", key.in(rows).dose(), "estimate", key.in(rows).estimate());
      new BoundedRow(result, key.index(), dataSets.stream().map(each -> each.new Row(key)).toList())
          .appendTo(table, strength);
      table.appendGroup(result.about().quantity().groups(), key.group());
    }
    Columns shown = result.table().has("dose") ? table : table.without("dose");
    return shown.warn(new DoubtfulRows(result, dose -> true, "the bounds there").notices());
  }

  private static Pass<UnitProducts[]> sums(
      Estimand estimand, Scoring scoring, InfluenceFunction function, double step) {
    Groups groups = estimand.groups();
    int doses = estimand.thresholds().length;
    Pass.Summarise<UnitProducts[]> summarise =
        blocks -> {
          UnitProducts[] sums = new UnitProducts[groups.count()];
          Arrays.setAll(
              sums, group -> new UnitProducts(scoring.model().design(), COUNTED + 1, doses));
          ResidualWeights weights = new ResidualWeights(scoring, function, doses, step);
          weights.scorer.scoreEach(
              blocks,
              (block, row, moments) -> {
                int group = groups.of(block, row);
                double[][] totals = sums[group].totalsOf(block, row);
                Subject subject = weights.scorer.subject();
                double counted = subject.weight() * ResidualWeights.countOfResidual(subject);
                double squared = counted * ResidualWeights.squaredResidual(subject);
                weights.find(group, moments);
                for (int d = 0; d < doses; d++) {
                  totals[INFLUENCE][d] += subject.weight() * weights.influence[d];
                  totals[ALPHA_SQUARED][d] +=
                      subject.weight() * weights.alpha[d] * weights.alpha[d];
                  totals[WEIGHT][d] += subject.weight();
                  totals[SQUARED_RESIDUAL][d] += squared;
                  totals[COUNTED][d] += counted;
                }
              });
          Stream.of(sums).forEach(UnitProducts::endUnit);
          return sums;
        };
    return scoring.byUnit(
        "bounding the confounding",
        groups.with(Part.BOTH_MODELS),
        summarise,
        Pass.each(UnitProducts::merge),
        0);
  }

  /** One row of the result, on the symmetric scale and among its group's subjects alone. */
  final class Row {
    private final int row;
    private final UnitProducts sums;
    private final int dose;

    /** What turns a mean over all subjects into one on the symmetric scale. */
    private final double perSubject;

    final double b;

    Row(RowKey key) {
      row = key.index();
      sums = groups[key.group()];
      dose = key.dose();
      double unit = estimates.scale() == Estimates.Scale.RATIO ? estimates.values()[row] : 1;
      perSubject = 1 / (unit * estimation.data().model.rows());
      // Influence values are divided by the group's share, so nu2 = sum(alpha^2) sum(w) / n^2.
      b =
          perSubject
              * Math.sqrt(sum(SQUARED_RESIDUAL) / sum(COUNTED) * sum(ALPHA_SQUARED) * sum(WEIGHT));
    }

    private double sum(int value) {
      return sums.sum(value, dose);
    }

    /** What the result's own variance holds beyond that of its influence values. */
    private double smoothingVariance() {
      return Math.max(
          0,
          Math.pow(estimates.spread(row), 2) - Math.pow(sums.standardError(dose, perSubject), 2));
    }

    /** The estimate plus a multiple of B. */
    double bound(double multiple) {
      return estimates.centre(row) + multiple * b;
    }

    double varianceOfBound(double multiple) {
      if (b == 0) {
        return Math.pow(estimates.spread(row), 2);
      }
      double half = multiple * b / 2;
      double error =
          sums.standardError(
              dose,
              perSubject,
              half / sum(ALPHA_SQUARED),
              -half / sum(WEIGHT),
              half / sum(SQUARED_RESIDUAL),
              -half / sum(COUNTED));
      return error * error + smoothingVariance();
    }
  }
}
