package org.dosetrim.internal.diagnostics;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Settings;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.result.Estimation;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Moment;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.sums.Scorer;
import org.dosetrim.internal.sums.Scoring;
import org.dosetrim.internal.sums.UnitProducts;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.table.RowKey;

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

  /** One covariate at one dose. A reference that the result lacks comes after its doses. */
  public record Difference(
      String covariate,
      RowKey key,
      double dose,
      double before,
      double after,
      double stdError,
      double effectiveN) {}

  /** A row for each covariate and row of the result. */
  public static Columns of(Estimation estimation) {
    Columns table = new Columns(estimation.data().layout.space().labels());
    List<DoseEstimate> rows = estimation.stored().rows();
    for (Difference each : at(estimation, Setting.AT.in(estimation.estimand().settings()))) {
      DoseEstimate row = each.key.in(rows);
      boolean estimated = !Double.isNaN(row.estimate());
      table.append(
          "covariate", each.covariate,
          "dose", each.dose,
          "difference_before", estimated ? each.before : Double.NaN,
          "difference_after", estimated ? each.after : Double.NaN,
          "std_error", estimated ? each.stdError : Double.NaN);
      row.group().ifPresent(group -> table.append("group", group));
      table.append("effective_n", each.effectiveN);
    }
    return table;
  }

  /** At the result's doses, and at any reference, on which every effect rests. */
  public static List<Difference> withReference(Estimation estimation) {
    Settings settings = estimation.estimand().settings();
    double[] at = Setting.AT.in(settings);
    Double reference = Setting.REFERENCE.in(settings);
    boolean listed = reference == null || Arrays.stream(at).anyMatch(dose -> dose == reference);
    return at(
        estimation,
        listed ? at : DoubleStream.concat(Arrays.stream(at), DoubleStream.of(reference)).toArray());
  }

  private static List<Difference> at(Estimation estimation, double[] doses) {
    PreparedData data = estimation.data();
    Estimand own = estimation.estimand();
    Estimand curve =
        Estimand.of(
            data,
            Target.CURVE,
            own.settings().at(doses),
            own.thresholdsAt(data.layout.space().working(doses)));
    Scoring scoring = estimation.method().ofPopulations(data, curve).scoring();
    Sums[] groups = data.runner.run(sums(curve, scoring, CovariateSpread.of(data)));
    List<Difference> differences = new ArrayList<>();
    for (int column = 0; column < data.layout.covariates().size(); column++) {
      for (RowKey row : curve.keys()) {
        Sums sums = groups[row.group()];
        int cell = column * doses.length + row.dose();
        double r = sums.weighted.sum(AFTER, cell);
        double s = sums.weighted.sum(TARGET, cell);
        double after = sums.weighted.sum(AFTER + 1, cell) / r;
        double target = sums.weighted.sum(TARGET + 1, cell) / s;
        differences.add(
            new Difference(
                data.layout.covariates().get(column),
                row,
                doses[row.dose()],
                sums.before[1][cell] / sums.before[0][cell] - target,
                after - target,
                sums.weighted.standardError(cell, -after / r, 1 / r, target / s, -1 / s),
                sums.weighted.effectiveUnits(AFTER, cell)));
      }
    }
    return differences;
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
                      new UnitProducts(scoring.model().design(), 4, covariates * doses),
                      new double[2][covariates * doses]));
          Scorer subject = scoring.scorer();
          subject.scoreEach(
              blocks,
              (block, row, moments) -> {
                Sums own = sums[groups.of(block, row)];
                double[][] totals = own.weighted.totalsOf(block, row);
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
    // Without the chance that an outcome is seen, every subject's weight is K S / pi.
    Set<Part> parts =
        Part.without(
            Part.with(Part.BOTH_MODELS, Part.COVARIATES),
            Part.MISSING_PROBABILITY,
            Part.CENSORING_WEIGHT);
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
