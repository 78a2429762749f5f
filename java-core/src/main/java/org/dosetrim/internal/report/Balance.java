package org.dosetrim.internal.report;

import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Moment;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.sums.Scorer;
import org.dosetrim.internal.sums.Scoring;
import org.dosetrim.internal.sums.UnitProducts;
import org.dosetrim.internal.table.Columns;

/**
 * Whether the subjects near each dose resemble the retained population, whose weights are s = INT K
 * S du. Before weighting they count by K(A - a), and after it by r = K(A - a) S / pi. Differences
 * are in the covariate's standard deviations, and are those of the curve whatever the result is.
 */
public final class Balance {
  /** Each weight is followed by its product with the covariate. */
  private static final int AFTER = 0;

  private static final int TARGET = 2;

  /** One group's sums. A cell is one covariate at one dose. */
  private record Sums(UnitProducts weighted, double[][] before) implements Serializable {
    Sums merge(Sums other) {
      return new Sums(weighted.merge(other.weighted), Pass.addRows(before, other.before));
    }
  }

  private Balance() {}

  /** A row for each covariate and row of the result. */
  public static Columns of(Estimation estimation) {
    PreparedData data = estimation.data();
    Estimand curve = estimation.estimand().with(Target.CURVE, estimation.estimand().settings());
    Scoring scoring = estimation.method().ofPopulations(data, curve).scoring();
    Sums[] groups = data.runner.run(sums(curve, scoring, CovariateSpread.of(data)));
    List<DoseEstimate> rows = estimation.findings().rows();
    int doses = rows.size() / groups.length;
    Columns table = new Columns(data.layout.space().labels());
    for (int column = 0; column < data.layout.covariates().size(); column++) {
      for (int row = 0; row < rows.size(); row++) {
        Sums sums = groups[row / doses];
        int cell = column * doses + row % doses;
        double r = sums.weighted.sum(AFTER, cell);
        double s =
            Double.isNaN(rows.get(row).estimate()) ? Double.NaN : sums.weighted.sum(TARGET, cell);
        double after = sums.weighted.sum(AFTER + 1, cell) / r;
        double target = sums.weighted.sum(TARGET + 1, cell) / s;
        table.append(
            "covariate",
            data.layout.covariates().get(column),
            "dose",
            rows.get(row).dose(),
            "difference_before",
            sums.before[1][cell] / sums.before[0][cell] - target,
            "difference_after",
            after - target,
            "std_error",
            sums.weighted.standardError(cell, -after / r, 1 / r, target / s, -1 / s));
        rows.get(row).group().ifPresent(group -> table.append("group", group));
        table.append("effective_n", sums.weighted.effectiveUnits(AFTER, cell));
      }
    }
    return table;
  }

  private static Pass<Sums[]> sums(Estimand curve, Scoring scoring, CovariateSpread spread) {
    Groups groups = curve.groups();
    int doses = curve.thresholds().length;
    int covariates = spread.means().length;
    Pass.Summarise<Sums[]> summarise =
        blocks -> {
          Sums[] sums = new Sums[groups.count()];
          Arrays.setAll(
              sums,
              group ->
                  new Sums(
                      new UnitProducts(4, covariates * doses), new double[2][covariates * doses]));
          Scorer subject = scoring.scorer();
          subject.scoreEach(
              blocks,
              (block, row, moments) -> {
                Sums own = sums[groups.of(block, row)];
                double[][] totals =
                    own.weighted.totalsOf(scoring.model().design().unit(block, row));
                for (int column = 0; column < covariates; column++) {
                  Cells cells =
                      new Cells(
                          column * doses,
                          doses,
                          subject.samplingWeight(),
                          spread.standardised(block, row, column));
                  cells.add(moments.of(Moment.OUTCOME_WEIGHT), totals, AFTER);
                  cells.add(moments.of(Moment.PLUGIN_DEN), totals, TARGET);
                  cells.add(subject.terms().kernel(), own.before, 0);
                }
              });
          Stream.of(sums).forEach(own -> own.weighted.endUnit());
          return sums;
        };
    // Without the probability of a missing outcome, every subject's weight is K S / pi.
    Set<Part> parts = EnumSet.copyOf(Part.with(Part.BOTH_MODELS, Part.COVARIATES));
    parts.remove(Part.MISSING_PROBABILITY);
    return scoring.byUnit(
        "checking the balance",
        parts,
        summarise,
        Pass.each(Sums::merge),
        20L * curve.rows() * covariates);
  }

  /** One subject's covariate, and where its doses begin among the cells. */
  private record Cells(int first, int doses, double samplingWeight, double value) {
    void add(double[] weights, double[][] totals, int place) {
      for (int d = 0; d < doses; d++) {
        totals[place][first + d] += samplingWeight * weights[d];
        totals[place + 1][first + d] += samplingWeight * weights[d] * value;
      }
    }
  }
}
