package org.dosetrim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Erfc;

/**
 * A second implementation of the method, as slow and literal as it can be. It shares no code with
 * the engine.
 */
final class Plain {
  final Sample s;
  final int n;
  double h = 0.4;
  double t = 0.1;
  double softness = 0.25;
  double epsilon = Double.NaN;
  boolean untrimmed;
  boolean debias;
  double zeroThreshold = 0.07;
  Kernel kernel = Kernel.GAUSSIAN;

  /** Zero for the sum over nodes, or else the number of midpoints in each cell. */
  int pieces;

  /** Each subject's density as a function of the dose. */
  BiFunction<Integer, Double, Double> pi;

  Plain(Sample sample) {
    s = sample;
    n = s.a.length;
    pi =
        (i, u) ->
            (s.muZero == null ? 1 : 1 - s.zeroProbability[i])
                * (s.density != null
                    ? interpolate(s.density[i], u)
                    : phi((u - s.mean[i]) / s.sd[i]) / s.sd[i]);
  }

  Settings settings() {
    Settings settings =
        Settings.defaults()
            .bandwidth(h)
            .kernel(kernel)
            .debias(debias)
            .with("zero_threshold", s.muZero == null ? null : zeroThreshold)
            .quadrature(pieces == 0 ? Quadrature.GRID : Quadrature.EXACT);
    return Double.isNaN(epsilon) ? settings.softness(softness) : settings.epsilon(epsilon);
  }

  static double phi(double z) {
    return Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
  }

  double interpolate(double[] values, double u) {
    int j = 0;
    while (j < s.grid.length - 2 && s.grid[j + 1] < u) {
      j++;
    }
    double f = Math.max(0, Math.min(1, (u - s.grid[j]) / (s.grid[j + 1] - s.grid[j])));
    return values[j] * (1 - f) + values[j + 1] * f;
  }

  private double z(double p) {
    return Double.isNaN(epsilon) ? Math.log(p / t) / softness : (p - t) / epsilon;
  }

  double indicator(double p) {
    return untrimmed ? 1 : Erfc.value(-z(p) / Math.sqrt(2)) / 2;
  }

  double derivative(double p) {
    return untrimmed || phi(z(p)) == 0
        ? 0
        : phi(z(p)) / (Double.isNaN(epsilon) ? softness * p : epsilon);
  }

  private double rawKernel(double u, double a) {
    double z = (u - a) / h;
    if (s.discrete) {
      return u == a ? 1 : 0;
    }
    if (u < s.grid[0] || u > s.grid[s.grid.length - 1]) {
      return 0;
    }
    return kernel == Kernel.GAUSSIAN ? phi(z) : Math.max(0, 1 - z * z);
  }

  /** Pairs of a dose and the width that it stands for. */
  private List<double[]> points() {
    List<double[]> points = new ArrayList<>();
    double[] u = s.grid;
    int last = u.length - 1;
    for (int j = 0; j <= last; j++) {
      if (pieces == 0) {
        double width =
            j == 0 ? u[1] - u[0] : j == last ? u[j] - u[j - 1] : (u[j + 1] - u[j - 1]) / 2;
        points.add(new double[] {u[j], s.discrete ? 1 : width});
      }
      for (int k = 0; j < last && k < pieces; k++) {
        double width = (u[j + 1] - u[j]) / pieces;
        points.add(new double[] {u[j] + (k + 0.5) * width, width});
      }
    }
    return points;
  }

  /** Per subject: Theorem 1's two values, their plug-in parts, and the weight on the outcome. */
  record Values(double[] num, double[] den, double[] m, double[] s, double[] r) {}

  /** K times the polynomial in z that gives INT W z^j du the wanted values. */
  private DoubleUnaryOperator withMoments(double a, double... wanted) {
    int size = wanted.length;
    double[][] system = new double[size][size + 1];
    List<double[]> points = points();
    for (int j = 0; j < size; j++) {
      system[j][size] = wanted[j];
      for (int k = 0; k < size; k++) {
        int power = j + k;
        system[j][k] =
            points.stream()
                .mapToDouble(p -> rawKernel(p[0], a) * p[1] * Math.pow((p[0] - a) / h, power))
                .sum();
      }
    }
    for (int pivot = 0; pivot < size; pivot++) {
      for (int j = 0; j < size; j++) {
        double factor = j == pivot ? 0 : system[j][pivot] / system[pivot][pivot];
        for (int k = 0; k <= size; k++) {
          system[j][k] -= factor * system[pivot][k];
        }
      }
    }
    return u ->
        rawKernel(u, a)
            * IntStream.range(0, size)
                .mapToDouble(j -> system[j][size] / system[j][j] * Math.pow((u - a) / h, j))
                .sum();
  }

  private DoubleUnaryOperator levelWeights(double a) {
    return debias && !s.discrete ? withMoments(a, 1, 0, 0) : withMoments(a, 1);
  }

  Values values(double a) {
    return a == 0 && s.muZero != null ? atZero() : values(levelWeights(a), false);
  }

  /** The outcome, with the residual of one that could be missing weighted up. */
  private double outcome(int i, double mu) {
    return s.missingProbability == null
        ? s.y[i]
        : Double.isNaN(s.y[i])
            ? mu
            : mu + (s.y[i] - mu) / Math.max(0.02, 1 - s.missingProbability[i]);
  }

  private Values atZero() {
    Values v =
        new Values(new double[n], new double[n], new double[n], new double[n], new double[n]);
    double usual = t;
    t = zeroThreshold;
    for (int i = 0; i < n; i++) {
      double p = s.zeroProbability[i];
      double received = s.a[i] == 0 ? 1 : 0;
      v.s[i] = indicator(p);
      v.m[i] = v.s[i] * s.muZero[i];
      v.r[i] = received * v.s[i] / p;
      v.den[i] = v.s[i] + derivative(p) * (received - p);
      v.num[i] = v.den[i] * s.muZero[i] + v.r[i] * (outcome(i, s.muZero[i]) - s.muZero[i]);
    }
    t = usual;
    return v;
  }

  /**
   * The one-step value of m1 s0 for each subject, or with {@code oneStep} false its plug-in part.
   */
  double[] product(Values first, Values second, boolean oneStep) {
    return each(
        i ->
            oneStep
                ? first.num[i] * second.s[i] + first.m[i] * second.den[i] - first.m[i] * second.s[i]
                : first.m[i] * second.s[i]);
  }

  /** The values of an effect's mean at the dose, mean at the reference and denominator. */
  double[][] effect(double a, double reference, boolean oneStep) {
    Values one = values(a);
    Values zero = values(reference);
    return new double[][] {
      product(one, zero, oneStep),
      product(zero, one, oneStep),
      product(new Values(one.den, one.den, one.s, one.s, one.r), zero, oneStep)
    };
  }

  /** The values of a slope's numerator and denominator. */
  double[][] slope(double a, boolean oneStep) {
    DoubleUnaryOperator level = levelWeights(a);
    DoubleUnaryOperator derivative =
        debias ? withMoments(a, 0, 1, 0, 0) : u -> level.applyAsDouble(u) * (u - a) / h;
    double[][] parts = new double[2][];
    for (int part = 0; part < 2; part++) {
      Values l = values(level, part == 1);
      Values d = values(derivative, part == 1);
      double[] first = product(d, l, oneStep);
      double[] second = product(l, d, oneStep);
      parts[part] = each(i -> first[i] - second[i]);
    }
    return parts;
  }

  /** {@code ofDose} puts the dose in place of both mu and the outcome. */
  Values values(DoubleUnaryOperator weights, boolean ofDose) {
    Values v =
        new Values(new double[n], new double[n], new double[n], new double[n], new double[n]);
    for (double[] point : points()) {
      double k = weights.applyAsDouble(point[0]) * point[1];
      for (int i = 0; Math.abs(k) > 1e-20 && i < n; i++) {
        double p = pi.apply(i, point[0]);
        double mu = ofDose ? point[0] : interpolate(s.mu[i], point[0]);
        double kept = indicator(p);
        double g = kept - derivative(p) * p;
        v.den[i] += k * g;
        v.num[i] += k * g * mu;
        v.s[i] += k * kept;
        v.m[i] += k * kept * mu;
      }
    }
    for (int i = 0; i < n; i++) {
      double k = s.muZero != null && s.a[i] == 0 ? 0 : weights.applyAsDouble(s.a[i]);
      double p = pi.apply(i, s.a[i]);
      double mu =
          ofDose ? s.a[i] : s.muObserved == null ? interpolate(s.mu[i], s.a[i]) : s.muObserved[i];
      v.r[i] = p == 0 ? 0 : k * indicator(p) / p;
      v.den[i] += k * derivative(p);
      v.num[i] += k * derivative(p) * mu + (ofDose ? 0 : v.r[i] * (outcome(i, mu) - mu));
    }
    return v;
  }

  double[] each(IntToDoubleFunction value) {
    return IntStream.range(0, n).mapToDouble(value).toArray();
  }

  double[] weights() {
    double mean = s.weights == null ? 1 : Arrays.stream(s.weights).average().orElseThrow();
    return each(i -> s.weights == null ? 1 : s.weights[i] / mean);
  }

  double mean(double[] values) {
    double[] w = weights();
    return IntStream.range(0, n).mapToDouble(i -> w[i] * values[i]).sum() / n;
  }

  double[] ratioInfluence(double[] top, double[] bottom) {
    double retained = mean(bottom);
    double estimate = mean(top) / retained;
    return each(i -> (top[i] - estimate * bottom[i]) / retained);
  }

  double covariance(double[] first, double[] second) {
    double[] w = weights();
    Map<Long, double[]> totals = new HashMap<>();
    for (int i = 0; i < n; i++) {
      double[] total =
          totals.computeIfAbsent(s.cluster == null ? i : s.cluster[i], c -> new double[2]);
      total[0] += w[i] * first[i];
      total[1] += w[i] * second[i];
    }
    double c = totals.size();
    return c
        / (c - 1)
        * totals.values().stream().mapToDouble(total -> total[0] * total[1]).sum()
        / n
        / n;
  }

  double standardError(double[] influence) {
    return Math.sqrt(covariance(influence, influence));
  }
}
