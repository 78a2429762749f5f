package org.dosetrim.internal.sample;

import java.util.Arrays;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.dosetrim.internal.doses.DiscreteDoses;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.math.StudentT;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.SamplingDesign;
import org.dosetrim.internal.outcome.Outcome;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.sums.UnitProducts;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.table.RowKey;
import org.dosetrim.internal.text.SmallCells;

/**
 * The mean outcome of the subjects who received each dose, with no regard to the covariates: a
 * local line under a Gaussian kernel, or at a level or a zero the plain mean. Its variance follows
 * the sampling design. Missing outcomes are left out, and censored ones stay corrected.
 */
final class UnadjustedCurve {
  /** The sums of k, k d, k d^2, k y and k d y, where d is the distance in bandwidths. */
  private static final int K = 0;

  private static final int KD = 1;
  private static final int KDD = 2;
  private static final int KY = 3;
  private static final int KDY = 4;

  /** Where the nearby doses vary by less, in squared bandwidths, no line can be drawn. */
  private static final double LEAST_SPREAD = 0.01;

  private UnadjustedCurve() {}

  /** sd(dose) n^(-1/5). It is narrow, since the intervals ignore its bias. */
  static double bandwidth(PreparedData data) {
    return data.doseUnit() * Math.pow((double) data.summary.doses.count(), -0.2);
  }

  /** A row for each of the curve's. */
  static Columns of(PreparedData data, StoredResult curve) {
    Groups groups = data.groups(curve.settings());
    double[] doses = Setting.AT.in(curve.settings());
    UnitProducts[] sums = data.runner.run(sums(data, groups, data.layout.space().working(doses)));
    double tail = 1 - Setting.LEVEL.in(curve.settings());
    Columns table = new Columns(curve.table().labels());
    for (RowKey key : curve.keys()) {
      UnitProducts own = sums[key.group()];
      double units = own.effectiveUnits(K, key.dose());
      boolean shown = !SmallCells.isFew(units) && !countsFewEvents(data, own, key.dose());
      double[] fit = shown ? line(own, key.dose()) : new double[] {Double.NaN, Double.NaN};
      double mean = data.model.centre() + fit[0];
      double margin = shown ? StudentT.critical(tail, units - 1) * fit[1] : Double.NaN;
      Outcome outcome = data.outcome();
      DoubleUnaryOperator possible =
          value -> outcome.bounded() ? Math.max(0, Math.min(outcome.ceiling(), value)) : value;
      table.append(
          "dose", doses[key.dose()],
          "estimate", possible.applyAsDouble(mean),
          "std_error", fit[1],
          "conf_low", possible.applyAsDouble(mean - margin),
          "conf_high", possible.applyAsDouble(mean + margin));
      table.appendGroup(groups.labels(), key.group());
    }
    return table;
  }

  /** The plain risk at a level, times its number of subjects, is a count that may be held back. */
  private static boolean countsFewEvents(PreparedData data, UnitProducts sums, int dose) {
    double subjects = sums.sum(K, dose);
    double events = sums.sum(KY, dose) + subjects * data.model.centre();
    return data.layout.space() instanceof DiscreteDoses
        && data.outcome().kind() == Outcome.Kind.RISK
        && DoubleStream.of(events, subjects - events)
            .mapToLong(Math::round)
            .anyMatch(SmallCells::isSmall);
  }

  /** The line's height at the dose, and its sandwich standard error. */
  private static double[] line(UnitProducts sums, int dose) {
    double k = sums.sum(K, dose);
    double meanD = sums.sum(KD, dose) / k;
    double meanY = sums.sum(KY, dose) / k;
    double spread = sums.sum(KDD, dose) / k - meanD * meanD;
    double perSpread = spread < LEAST_SPREAD ? 0 : 1 / spread;
    double slope = perSpread * (sums.sum(KDY, dose) / k - meanD * meanY);
    double height = meanY - slope * meanD;
    // A subject's influence is (u + v d) k (y - height - slope d).
    double v = -meanD * perSpread / k;
    double u = 1 / k - v * meanD;
    return new double[] {
      height, sums.standardError(dose, -u * height, -u * slope - v * height, -v * slope, u, v)
    };
  }

  private static Pass<UnitProducts[]> sums(PreparedData data, Groups groups, double[] at) {
    SamplingDesign design = data.model.design();
    boolean discrete = data.layout.space() instanceof DiscreteDoses;
    double bandwidth = bandwidth(data);
    double centre = data.model.centre();
    Pass.Summarise<UnitProducts[]> summarise =
        blocks -> {
          UnitProducts[] sums = new UnitProducts[groups.count()];
          Arrays.setAll(sums, group -> new UnitProducts(design, KDY + 1, at.length));
          blocks.forEachRow(
              (block, row) -> {
                double[][] totals = sums[groups.of(block, row)].totalsOf(block, row);
                double dose = block.get(Part.TREATMENT)[row];
                double y = block.get(Part.OUTCOME)[row] - centre;
                double weight = block.weight(row) / design.meanWeight();
                for (int j = 0; j < at.length && !Double.isNaN(y); j++) {
                  boolean apart = discrete || dose == DoseSpace.ZERO || at[j] == DoseSpace.ZERO;
                  double d = apart ? 0 : (dose - at[j]) / bandwidth;
                  double k = weight * (apart ? (dose == at[j] ? 1 : 0) : Math.exp(-d * d / 2));
                  totals[K][j] += k;
                  totals[KD][j] += k * d;
                  totals[KDD][j] += k * d * d;
                  totals[KY][j] += k * y;
                  totals[KDY][j] += k * d * y;
                }
              });
          Stream.of(sums).forEach(UnitProducts::endUnit);
          return sums;
        };
    Set<Part> parts = groups.with(Part.with(Part.DOSES, Part.OUTCOME));
    return new Pass<>(
            "drawing the unadjusted curve", parts, summarise, Pass.each(UnitProducts::merge))
        .overUnits(data.layout);
  }
}
