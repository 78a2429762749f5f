package org.dosetrim.internal.inference;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.dosetrim.Interval;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.SamplingDesign;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.sums.MomentSums;
import org.dosetrim.internal.sums.ScoredEstimand;
import org.dosetrim.internal.table.RowKey;

/**
 * The covariance of a scoring's estimates, and their degrees of freedom. Within a group the main
 * pass gives the covariance. The rest needs each unit's influence values, and so a second pass
 * unless the first had them.
 */
final class Variances {
  private final ScoredEstimand scored;
  private final double[][] coefficients;
  private final InfluenceFunction influenceFunction;
  private final List<RowKey> keys;
  private final int doses;
  private final boolean student;

  /** Null where it is not needed. */
  private final UnitInfluence units;

  /** The coefficients are those of each group's subjects alone. */
  Variances(PreparedData data, ScoredEstimand scored, List<RowKey> keys, double[][] coefficients) {
    this.keys = keys;
    this.scored = scored;
    this.coefficients = coefficients;
    Estimand estimand = scored.estimand();
    doses = scored.scoring().width();
    double[][] overShares = new double[coefficients.length][];
    Arrays.setAll(
        overShares,
        row ->
            Arrays.stream(coefficients[row])
                .map(c -> c * (data.model.rows() / sums(row).totalWeight()))
                .toArray());
    influenceFunction = new InfluenceFunction(data.checksum, overShares);
    // The terms of a test, which follow the table's rows, always need degrees of freedom.
    student =
        Setting.INTERVAL.in(estimand.settings()) == Interval.T
            || doses > estimand.thresholds().length;
    SamplingDesign design = data.model.design();
    // Centring within strata ties groups together, as a shared cluster does.
    boolean sharedUnits =
        (design.clustered() || design.stratified()) && estimand.groups().count() > 1;
    boolean summed = scored.scoring().readout(0).givesInfluence() && !design.stratified();
    units =
        (student && !summed) || sharedUnits
            ? UnitInfluence.of(
                data.runner, scored.scoring(), estimand.groups(), influenceFunction, sharedUnits)
            : null;
  }

  private MomentSums sums(int row) {
    return scored.groups().get(keys.get(row).group());
  }

  InfluenceFunction influenceFunction() {
    return influenceFunction;
  }

  double[][] covariance() {
    int rows = coefficients.length;
    double[][] covariance = new double[rows][rows];
    for (int first = 0; first < rows; first += doses) {
      double[][] within =
          sums(first).covariance(Arrays.copyOfRange(coefficients, first, first + doses));
      for (int d = 0; d < doses; d++) {
        System.arraycopy(within[d], 0, covariance[first + d], first, doses);
      }
    }
    for (int row = 0; row < rows; row++) {
      for (int other = 0; other < row - keys.get(row).dose(); other++) {
        boolean both = !Double.isNaN(covariance[row][row] + covariance[other][other]);
        covariance[row][other] = both ? between(row, other) : Double.NaN;
        covariance[other][row] = covariance[row][other];
      }
    }
    return covariance;
  }

  /** Each side has its own group's U / (U - 1), so that the whole matrix is still a covariance. */
  private double between(int row, int other) {
    SamplingDesign design = scored.estimand().model().design();
    DoubleUnaryOperator root =
        place ->
            Math.sqrt(design.covariance(1, sums((int) place).units(), (double) design.subjects()));
    return units == null
        ? 0
        : units.product(row, other) * root.applyAsDouble(row) * root.applyAsDouble(other);
  }

  /** Satterthwaite's, or null where nothing needs them. */
  double[] df() {
    return student ? IntStream.range(0, coefficients.length).mapToDouble(this::df).toArray() : null;
  }

  private double df(int row) {
    MomentSums sums = sums(row);
    int dose = keys.get(row).dose();
    if (units != null) {
      // Each stratum takes one degree of freedom, and so its share of those that count.
      return units.df(row, sums.weightedUnits()) / (sums.weightedUnits() - 1.0) * sums.freedom();
    }
    double squares = Double.isNaN(coefficients[row][0]) ? Double.NaN : sums.influenceSquares(dose);
    return UnitInfluence.df(squares, sums.influenceFourthPowers(dose), sums.weightedUnits());
  }
}
