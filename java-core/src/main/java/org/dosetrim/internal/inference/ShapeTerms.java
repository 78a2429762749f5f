package org.dosetrim.internal.inference;

import java.util.Arrays;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.FDistribution;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.text.Value;

/**
 * The terms of a fixed curve through the levels of the dose, and the tests that they are zero. Each
 * group has a line, two bends and, for a semicontinuous dose, a jump at zero. A term that cannot be
 * estimated is NaN, and is left out of the tests.
 *
 * @param units the independent units that their covariance comes from, less one for each stratum
 *     but the first
 */
public record ShapeTerms(Estimates estimates, int perGroup, long units) {
  /** A smaller eigenvalue of the terms' correlations is rounding error. */
  private static final double SINGULAR = 1e-10;

  /** The line and the two bends. */
  private static final int ON_AXIS = 3;

  /** The p-value of a flat curve in every group. */
  double flat() {
    return pValue(term -> true);
  }

  /** The p-value of a straight line in every group, whatever happens at zero. */
  double straight() {
    return pValue(term -> term % perGroup == 1 || term % perGroup == 2);
  }

  /**
   * Hotelling's test, which allows for few units. Where a few of many units carry the variance, the
   * terms' own degrees of freedom, added up, are the lesser limit.
   */
  private double pValue(IntPredicate tested) {
    int[] terms =
        IntStream.range(0, estimates.values().length)
            .filter(
                tested.and(
                    term ->
                        estimates.stdError(term) > 0 && !Double.isNaN(estimates.values()[term])))
            .toArray();
    if (terms.length == 0 || terms.length >= units) {
      return Double.NaN;
    }
    Estimates own = estimates.select(terms);
    double[] z = Matrices.vector(terms.length, i -> own.values()[i] / own.stdError(i));
    Matrices.Eigen eigen =
        Matrices.Eigen.of(
            Matrices.matrix(
                z.length,
                z.length,
                (i, j) -> own.covariance()[i][j] / own.stdError(i) / own.stdError(j)));
    int[] spanned =
        IntStream.range(0, z.length).filter(k -> eigen.values()[k] > SINGULAR).toArray();
    double wald =
        Arrays.stream(spanned)
            .mapToDouble(k -> Math.pow(Matrices.dot(eigen.vectors()[k], z), 2) / eigen.values()[k])
            .sum();
    double rank = spanned.length;
    double df = Math.min(units - rank, Arrays.stream(own.df()).sum());
    return FDistribution.of(rank, df)
        .survivalProbability(wald / rank * (units - rank) / (units - 1.0));
  }

  /** Those among the doses that have a slope. */
  public ShapeTerms withoutZero() {
    int[] kept =
        IntStream.range(0, estimates.values().length)
            .filter(term -> term % perGroup < ON_AXIS)
            .toArray();
    return new ShapeTerms(estimates.select(kept), ON_AXIS, units);
  }

  public ShapeTerms with(Estimates others) {
    return new ShapeTerms(others, perGroup, units);
  }

  Map<String, Object> encode() {
    return Value.map(
        "values", estimates.values(),
        "covariance", estimates.flatCovariance(),
        "df", estimates.df(),
        "per_group", perGroup,
        "units", units);
  }

  static ShapeTerms decode(Value stored) {
    return new ShapeTerms(
        Estimates.of(
            stored.get("values").numbers(),
            stored.get("covariance").numbers(),
            stored.get("df").numbers(),
            null,
            Estimates.Scale.PLAIN),
        stored.get("per_group").count(),
        stored.get("units").whole());
  }
}
