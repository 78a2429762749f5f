package org.dosetrim.internal.diagnostics;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Settings;
import org.dosetrim.Smoother;
import org.dosetrim.internal.engine.SmoothingMethod;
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
      boolean product,
      RowKey key,
      double dose,
      double before,
      double after,
      double stdError,
      double effectiveN) {
    private Difference placed(int place, int doses) {
      RowKey moved = new RowKey(key.group() * doses + place, key.group(), place);
      return new Difference(covariate, product, moved, dose, before, after, stdError, effectiveN);
    }
  }

  /** A row for each covariate and row of the result. */
  public static Columns of(Estimation estimation) {
    Columns table = new Columns(estimation.data().layout.space().labels());
    List<DoseEstimate> rows = estimation.stored().rows();
    for (Difference each :
        at(
            estimation.data(),
            estimation.estimand(),
            Setting.AT.in(estimation.estimand().settings()),
            List.of())) {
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

  /** How many squares and products those that are checked were picked from. */
  public static int products(int covariates) {
    return ProductTerm.count(covariates);
  }

  /**
   * At the estimand's doses, and at any reference, on which every effect rests. The squares and
   * products that could be out of balance follow the covariates.
   */
  public static List<Difference> withProducts(PreparedData data, Estimand estimand) {
    Settings settings = estimand.settings();
    double[] at = Setting.AT.in(settings);
    Double reference = Setting.REFERENCE.in(settings);
    boolean listed = reference == null || Arrays.stream(at).anyMatch(dose -> dose == reference);
    double[] doses =
        listed ? at : DoubleStream.concat(Arrays.stream(at), DoubleStream.of(reference)).toArray();
    double[] thresholds = estimand.thresholdsAt(data.layout.space().working(doses));
    // The results of an analysis share their weights, so one pass serves them all.
    boolean kernel = Setting.SMOOTHER.in(settings) == Smoother.KERNEL;
    List<Object> weighting =
        Arrays.asList(
            Setting.BY.in(settings),
            estimand.groups().labels(),
            estimand.indicator(),
            Setting.ESTIMATOR.in(settings),
            Setting.KERNEL.in(settings),
            kernel ? Arrays.toString(Setting.BANDWIDTH.in(settings)) : null);
    List<List<Object>> keys =
        IntStream.range(0, doses.length)
            .mapToObj(d -> List.of(weighting, doses[d], (Object) thresholds[d]))
            .toList();
    Map<List<Object>, List<Difference>> known = data.duringCall(Known.class, Known::new).byDose;
    if (!known.keySet().containsAll(keys)) {
      at(data, estimand, doses, Leftover.of(data).suspects()).stream()
          .collect(Collectors.groupingBy(each -> each.key.dose()))
          .forEach((dose, differences) -> known.put(keys.get(dose), differences));
    }
    return IntStream.range(0, doses.length)
        .boxed()
        .flatMap(
            dose -> known.get(keys.get(dose)).stream().map(each -> each.placed(dose, doses.length)))
        .toList();
  }

  private static final class Known {
    final Map<List<Object>, List<Difference>> byDose = new HashMap<>();
  }

  private static List<Difference> at(
      PreparedData data, Estimand own, double[] doses, List<ProductTerm> products) {
    Estimand curve =
        Estimand.of(
            data,
            Target.CURVE,
            own.settings().at(doses),
            own.thresholdsAt(data.layout.space().working(doses)));
    Scoring scoring =
        SmoothingMethod.of(own.target(), own.settings()).ofPopulations(data, curve).scoring();
    Sums[] groups = data.runner.run(sums(curve, scoring, CovariateSpread.of(data), products));
    List<String> names = new ArrayList<>(data.layout.covariates());
    int plain = names.size();
    List<String> shown = names.stream().map(data.labels::of).toList();
    products.forEach(term -> names.add(term.name(shown)));
    List<Difference> differences = new ArrayList<>();
    for (int column = 0; column < names.size(); column++) {
      for (RowKey row : curve.keys()) {
        Sums sums = groups[row.group()];
        int cell = column * doses.length + row.dose();
        double r = sums.weighted.sum(AFTER, cell);
        double s = sums.weighted.sum(TARGET, cell);
        double after = sums.weighted.sum(AFTER + 1, cell) / r;
        double target = sums.weighted.sum(TARGET + 1, cell) / s;
        differences.add(
            new Difference(
                names.get(column),
                column >= plain,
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

  private static Pass<Sums[]> sums(
      Estimand curve, Scoring scoring, CovariateSpread spread, List<ProductTerm> products) {
    Groups groups = curve.groups();
    int doses = curve.thresholds().length;
    int plain = spread.means().length;
    int covariates = plain + products.size();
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
                          column < plain
                              ? spread.standardised(block, row, column)
                              : products.get(column - plain).at(spread, block, row));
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
