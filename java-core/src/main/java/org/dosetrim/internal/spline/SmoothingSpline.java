package org.dosetrim.internal.spline;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.passes.Pass;

/**
 * A cubic smoothing spline through entries with independent errors. It is the posterior mean of a
 * Gaussian process with generalised covariance tau |x - x'|^3 / 12 and a free line (Wahba). It may
 * jump between pieces, each of which has an intercept of its own.
 *
 * <p>All is computed from contrasts of the entries that are zero for every such line, and are
 * independent with variances 1 + tau * roughness.
 */
final class SmoothingSpline {
  /** The mean density of a standard normal x, by which tau gives Silverman's bandwidth. */
  private static final double TYPICAL_DENSITY = 0.28;

  private final double[] x;
  private final int[] piece;
  private final double precision;
  private final double[][] covariance;

  /** The free terms at each entry: each piece's intercept, and then x. */
  private final double[][] free;

  /** For each free term, the weights that give its coefficient by least squares. */
  private final double[][] line;

  private final double[][] contrasts;
  private final double[] roughness;

  /** The spline's value or its derivative at some x. */
  record Point(double x, boolean derivative) {
    /** The generalised covariance of the two, over tau. */
    double with(Point other) {
      double d = x - other.x;
      if (derivative && other.derivative) {
        return -Math.abs(d) / 2;
      }
      return Math.abs(d) * d * (derivative ? 0.25 : other.derivative ? -0.25 : d / 12);
    }
  }

  /** Pieces are counted from 0 as x rises. There are two more entries than pieces, at least. */
  SmoothingSpline(double[] x, double[] variances, int[] piece) {
    this.x = x;
    this.piece = piece;
    int size = x.length;
    int pieces = piece[size - 1] + 1;
    double[] scale = Arrays.stream(variances).map(v -> 1 / Math.sqrt(v)).toArray();
    precision = Matrices.dot(scale, scale);
    covariance = Matrices.matrix(size, size, (i, j) -> entry(i).with(entry(j)));
    free = Matrices.matrix(pieces + 1, size, (k, i) -> k == pieces ? x[i] : piece[i] == k ? 1 : 0);
    double[][] basis =
        Matrices.orthonormal(Matrices.matrix(free.length, size, (k, i) -> free[k][i] * scale[i]));
    double[][] weights = Matrices.matrix(size, size, (k, i) -> basis[k][i] * scale[i]);
    double[][] ofLine = Arrays.copyOf(weights, free.length);
    double[][] onTerms =
        Matrices.matrix(free.length, free.length, (k, l) -> Matrices.dot(free[k], ofLine[l]));
    line = new double[free.length][];
    Arrays.setAll(
        line,
        k ->
            Matrices.combine(
                Matrices.solve(onTerms, Matrices.vector(free.length, l -> l == k ? 1 : 0)),
                ofLine));
    double[][] rest = Arrays.copyOfRange(weights, free.length, size);
    double[][] spread =
        Stream.of(rest).map(each -> Matrices.times(covariance, each)).toArray(double[][]::new);
    Matrices.Eigen eigen =
        Matrices.Eigen.of(
            Matrices.matrix(rest.length, rest.length, (k, l) -> Matrices.dot(rest[k], spread[l])));
    roughness = Arrays.stream(eigen.values()).map(value -> Math.max(0, value)).toArray();
    contrasts =
        Stream.of(eigen.vectors())
            .map(each -> Matrices.combine(each, rest))
            .toArray(double[][]::new);
  }

  private Point entry(int i) {
    return new Point(x[i], false);
  }

  double[] atEntries(SharpFeature feature) {
    return Matrices.vector(x.length, i -> feature.at(entry(i)));
  }

  /** The tau at which it smooths about as a kernel of this bandwidth does. */
  double tau(double bandwidth) {
    return 1 / (TYPICAL_DENSITY * precision * Math.pow(bandwidth, 4));
  }

  /** Those of some entries. */
  double[] contrasts(double[] entries) {
    return Matrices.times(contrasts, entries);
  }

  /** Each of some contrasts over its variance. */
  double[] weighted(double[] ofEntries, double tau) {
    return Matrices.vector(roughness.length, k -> ofEntries[k] / (1 + tau * roughness[k]));
  }

  /** The weights on the entries that give a combination of the contrasts. */
  double[] onEntries(double[] onContrasts) {
    return Matrices.combine(onContrasts, contrasts);
  }

  /** The restricted log likelihood of the entries' contrasts, less a constant. */
  double logLikelihood(double[] ofEntries, double tau) {
    double logs = Arrays.stream(roughness).map(each -> Math.log1p(tau * each)).sum();
    return -(logs + Matrices.dot(ofEntries, weighted(ofEntries, tau))) / 2;
  }

  /** The weights on the entries that give the spline at a point. */
  double[] weights(Point point, double tau) {
    int nearest = Grid.cell(x, point.x);
    int own = piece[point.x - x[nearest] > x[nearest + 1] - point.x ? nearest + 1 : nearest];
    double[] terms = new double[free.length];
    terms[own] = point.derivative ? 0 : 1;
    terms[free.length - 1] = point.derivative ? 1 : point.x;
    double[] straight = Matrices.combine(terms, line);
    double[] missed =
        Matrices.vector(
            x.length, i -> tau * (point.with(entry(i)) - Matrices.dot(covariance[i], straight)));
    return Pass.add(onEntries(weighted(contrasts(missed), tau)), straight);
  }

  /** The prior covariance, over tau, of what the weights of some points miss of the true curve. */
  double[][] errors(List<Point> points, double[][] weights) {
    int count = points.size();
    double[][] toEntries = Matrices.matrix(count, x.length, (p, i) -> points.get(p).with(entry(i)));
    double[][] missed =
        Matrices.matrix(
            count, x.length, (p, i) -> Matrices.dot(covariance[i], weights[p]) - toEntries[p][i]);
    return Matrices.matrix(
        count,
        count,
        (p, q) ->
            Matrices.dot(weights[p], missed[q])
                - Matrices.dot(weights[q], toEntries[p])
                + points.get(p).with(points.get(q)));
  }
}
