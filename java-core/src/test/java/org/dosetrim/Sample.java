package org.dosetrim;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Part;

/** Nuisances as plain arrays that a test can change before building them. */
public final class Sample {
  public double[] a;
  public double[] y;
  public double[] grid;
  public double[][] mu;
  public double[][] density;
  public double[] mean;
  public double[] sd;
  public DensityShape shape = DensityShape.NORMAL;
  public double[] muObserved;
  public double[] weights;
  public long[] cluster;
  public long[] strata;
  public long[] fold;
  public boolean discrete;
  public double[] zeroProbability;
  public double[] muZero;
  public double[] missingProbability;

  public static double[] steps(double from, double to, int count) {
    return IntStream.range(0, count)
        .mapToDouble(i -> from + (to - from) * i / (count - 1))
        .toArray();
  }

  /** Confounded normal doses on an uneven grid, with a rough and biased outcome model. */
  public static Sample normal(int n, int nodes, long seed) {
    Random random = new Random(seed);
    Sample s = new Sample();
    s.grid = Arrays.stream(steps(-3, 3, nodes)).map(u -> 0.8 * u + 0.04 * u * u * u).toArray();
    s.a = new double[n];
    s.y = new double[n];
    s.mean = new double[n];
    s.sd = new double[n];
    s.mu = new double[n][nodes];
    for (int i = 0; i < n; i++) {
      double x = random.nextGaussian();
      s.mean[i] = 0.9 * x;
      s.sd[i] = 0.5 + 0.4 * random.nextDouble();
      s.a[i] = s.mean[i] + s.sd[i] * random.nextGaussian();
      s.y[i] = 3 + x + Math.sin(s.a[i]) + 0.5 * random.nextGaussian();
      for (int j = 0; j < nodes; j++) {
        s.mu[i][j] = 3.1 + 0.9 * x + Math.sin(s.grid[j]) + 0.1 * random.nextGaussian();
      }
    }
    return s;
  }

  /** Doses that are uniform on 0 to 8, with their true density and noise of sd 1. */
  public static Sample uniform(
      int n, DoubleUnaryOperator truth, DoubleUnaryOperator model, long seed) {
    Random random = new Random(seed);
    Sample s = new Sample();
    s.grid = steps(0, 8, 81);
    s.a = random.doubles(n, 0, 8).toArray();
    s.y =
        Arrays.stream(s.a).map(dose -> truth.applyAsDouble(dose) + random.nextGaussian()).toArray();
    s.mu = new double[n][];
    s.density = new double[n][];
    Arrays.fill(s.mu, Arrays.stream(s.grid).map(model).toArray());
    Arrays.fill(s.density, Arrays.stream(s.grid).map(dose -> 1.0 / 8).toArray());
    return s;
  }

  /** Three levels whose probabilities depend on a covariate. */
  public static Sample levels(int n, long seed) {
    Random random = new Random(seed);
    Sample s = normal(n, 3, seed);
    s.discrete = true;
    s.grid = new double[] {0, 1, 5};
    s.density = new double[n][];
    for (int i = 0; i < n; i++) {
      double[] odds = {1, Math.exp(2 * s.mean[i]), Math.exp(-s.mean[i])};
      double total = odds[0] + odds[1] + odds[2];
      s.density[i] = Arrays.stream(odds).map(o -> o / total).toArray();
      double u = random.nextDouble();
      s.a[i] = s.grid[u < s.density[i][0] ? 0 : u < s.density[i][0] + s.density[i][1] ? 1 : 2];
    }
    return s;
  }

  /** Replaces the normal density by its values at the nodes. */
  public Sample tabulate() {
    density = new double[a.length][grid.length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < grid.length; j++) {
        density[i][j] = Plain.phi((grid[j] - mean[i]) / sd[i]) / sd[i];
      }
    }
    return this;
  }

  /** Moves the doses above zero, and then sets about a third of them to zero. */
  public Sample withZeros(long seed) {
    Random random = new Random(seed);
    grid = Arrays.stream(grid).map(u -> u + 4).toArray();
    zeroProbability = Arrays.stream(mean).map(m -> 1 / (1 + Math.exp(1 + 1.5 * m))).toArray();
    muZero = Arrays.stream(mean).map(m -> 1 + m).toArray();
    for (int i = 0; i < a.length; i++) {
      mean[i] += 4;
      a[i] = random.nextDouble() < zeroProbability[i] ? 0 : Math.abs(a[i] + 4);
      y[i] -= a[i] == 0 ? 2 : 0;
    }
    return this;
  }

  /** Hides some outcomes. A few subjects are so seldom seen that they meet the floor. */
  public Sample withMissing(long seed) {
    Random random = new Random(seed);
    missingProbability = random.doubles(a.length).map(u -> u < 0.01 ? 0.999 : u / 2).toArray();
    Arrays.setAll(
        y, i -> random.nextDouble() < Math.min(0.5, missingProbability[i]) ? Double.NaN : y[i]);
    return this;
  }

  public Result slope(Settings settings) {
    return Dosetrim.estimateSlope(build(), settings);
  }

  public Sample weigh(long seed) {
    weights = new Random(seed).doubles(a.length, 10, 50).toArray();
    return this;
  }

  public Sample clustered(int clusters, long seed) {
    cluster = new Random(seed).longs(a.length, 0, clusters).map(c -> c * 1_000_003 - 7).toArray();
    return this;
  }

  public Sample stratified(int count, long seed) {
    strata = new Random(seed).longs(a.length, 0, count).map(label -> 5 - 11 * label).toArray();
    return this;
  }

  /** The given rows, in that order. */
  public Sample rows(int[] order) {
    Sample s = new Sample();
    UnaryOperator<double[]> vector =
        v -> v == null ? null : Arrays.stream(order).mapToDouble(i -> v[i]).toArray();
    UnaryOperator<long[]> labels =
        v -> v == null ? null : Arrays.stream(order).mapToLong(i -> v[i]).toArray();
    UnaryOperator<double[][]> matrix =
        m ->
            m == null
                ? null
                : Arrays.stream(order).mapToObj(i -> m[i].clone()).toArray(double[][]::new);
    s.a = vector.apply(a);
    s.y = vector.apply(y);
    s.mean = vector.apply(mean);
    s.sd = vector.apply(sd);
    s.muObserved = vector.apply(muObserved);
    s.strata = labels.apply(strata);
    s.weights = vector.apply(weights);
    s.zeroProbability = vector.apply(zeroProbability);
    s.muZero = vector.apply(muZero);
    s.missingProbability = vector.apply(missingProbability);
    s.cluster = labels.apply(cluster);
    s.fold = labels.apply(fold);
    s.mu = matrix.apply(mu);
    s.density = matrix.apply(density);
    s.grid = grid.clone();
    s.shape = shape;
    s.discrete = discrete;
    return s;
  }

  public Sample copy() {
    return rows(IntStream.range(0, a.length).toArray());
  }

  public Nuisances build() {
    return builder().build();
  }

  public Nuisances.Builder builder() {
    Nuisances.Builder builder = Nuisances.builder(a, y, grid, mu);
    builder = density == null ? builder.density(mean, sd, shape) : builder.density(density);
    builder = muObserved == null ? builder : builder.muObserved(muObserved);
    builder = weights == null ? builder : builder.weights(weights);
    builder = cluster == null ? builder : builder.cluster(cluster);
    builder = strata == null ? builder : builder.strata(strata);
    builder = fold == null ? builder : builder.fold(fold);
    builder = muZero == null ? builder : builder.semicontinuous(zeroProbability, muZero);
    builder = missingProbability == null ? builder : builder.missingProbability(missingProbability);
    return discrete ? builder.discrete() : builder;
  }

  public Result curve(Settings settings) {
    return Dosetrim.estimateCurve(build(), settings);
  }

  public Result effect(Settings settings) {
    return Dosetrim.estimateEffect(build(), settings);
  }

  public PreparedData prepared() {
    return build().prepare(Settings.defaults(), data -> data);
  }

  /** The engine's view of one of the first rows. */
  public Subject subject(int row) {
    PreparedData data = prepared();
    return new Subject(data.model)
        .moveTo(data.runner.inOrder("", new Block(data.layout, Part.BOTH_MODELS)).next(), row);
  }
}
