package org.dosetrim.internal.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.math.Normal;

/**
 * A Gaussian kernel estimate of the residuals' density, tabulated and read by cubic interpolation
 * of its logarithm.
 *
 * <p>One imaginary subject with a Cauchy distribution is mixed in. Without it, a residual far from
 * those of the other folds would have a density of zero and an infinite weight.
 */
final class KernelResidualDensity implements ResidualDensity {
  static final int STEPS_PER_BANDWIDTH = 8;

  /** How many steps the kernel reaches to each side. */
  static final int REACH = 8 * STEPS_PER_BANDWIDTH;

  /** Evenly spaced residuals, and the centre and scale of the Cauchy part. */
  record Lattice(double start, double step, int size, double centre, double scale)
      implements Serializable {}

  private final Lattice lattice;
  private final double perStep;
  private final double cauchyShare;
  private final double[] log;

  /** The slope of the log density, for each step of the lattice. */
  private final double[] slope;

  private final double[] curvatureNearby;
  private final double[] cumulative;
  private final double[] turns;

  /** At each point, the residuals' own mean excess over it. The Cauchy part would have none. */
  private final double[] excess;

  /** Smooths the share of the weight at each point of the lattice. */
  KernelResidualDensity(Lattice lattice, double[] shares, double cauchyShare) {
    this.lattice = lattice;
    this.cauchyShare = cauchyShare;
    perStep = 1 / lattice.step();
    int size = lattice.size();
    log = new double[size];
    slope = new double[size];
    cumulative = new double[size];
    double[] kernel = new double[2 * REACH + 1];
    Arrays.setAll(
        kernel,
        k ->
            Normal.pdf((k - REACH) / (double) STEPS_PER_BANDWIDTH) * perStep / STEPS_PER_BANDWIDTH);
    double previous = 0;
    for (int j = 0; j < size; j++) {
      double residual = lattice.start() + j * lattice.step();
      double z = (residual - lattice.centre()) / lattice.scale();
      double density = cauchy(residual);
      double rise = -density * 2 * z / (1 + z * z) * lattice.step() / lattice.scale();
      for (int k = Math.max(0, j - REACH); k <= Math.min(size - 1, j + REACH); k++) {
        double term = (1 - cauchyShare) * shares[k] * kernel[k - j + REACH];
        density += term;
        rise += term * (k - j) / (STEPS_PER_BANDWIDTH * STEPS_PER_BANDWIDTH);
      }
      log[j] = Math.log(density);
      slope[j] = rise / density;
      cumulative[j] = j == 0 ? 0 : cumulative[j - 1] + (previous + density) / 2 * lattice.step();
      previous = density;
    }
    turns =
        IntStream.range(0, size - 1)
            .filter(j -> (slope[j] > 0) != (slope[j + 1] > 0))
            .mapToDouble(
                j -> lattice.start() + (j + slope[j] / (slope[j] - slope[j + 1])) * lattice.step())
            .toArray();
    excess = new double[size];
    double above = 0;
    for (int j = size - 2; j >= 0; j--) {
      above += shares[j + 1];
      excess[j] = excess[j + 1] + above * lattice.step();
    }
    curvatureNearby = new double[size];
    for (int j = 0; j < size; j++) {
      for (int k = Math.max(0, j - STEPS_PER_BANDWIDTH);
          k <= Math.min(size - 2, j + STEPS_PER_BANDWIDTH);
          k++) {
        curvatureNearby[j] = Math.max(curvatureNearby[j], Math.abs(slope[k + 1] - slope[k]));
      }
    }
  }

  private double cauchy(double residual) {
    double z = (residual - lattice.centre()) / lattice.scale();
    return cauchyShare / (Math.PI * lattice.scale() * (1 + z * z));
  }

  private double steps(double residual) {
    return (residual - lattice.start()) * perStep;
  }

  @Override
  public double logDensity(double residual) {
    double steps = steps(residual);
    if (!(steps >= 0 && steps < log.length - 1)) {
      return Math.log(cauchy(residual));
    }
    int j = (int) steps;
    double x = steps - j;
    double rise = log[j + 1] - log[j];
    double cubic = slope[j] + slope[j + 1] - 2 * rise;
    return log[j] + x * (slope[j] + x * (rise - slope[j] - cubic + x * cubic));
  }

  @Override
  public double cdf(double residual) {
    double steps = Math.max(0, Math.min(log.length - 1, steps(residual)));
    int j = Math.min((int) steps, log.length - 2);
    return Grid.between(cumulative, j, steps - j) / cumulative[log.length - 1];
  }

  @Override
  public double meanExcess(double residual) {
    // The mean lies that first excess above the lattice's start.
    double steps = Math.min(excess.length - 1, (residual + excess[0]) * perStep);
    int j = Math.min((int) steps, excess.length - 2);
    return steps <= 0 ? -residual : Grid.between(excess, j, steps - j);
  }

  @Override
  public double nextTurn(double residual) {
    int found = Arrays.binarySearch(turns, residual);
    int next = found >= 0 ? found + 1 : -found - 1;
    return next < turns.length ? turns[next] : Double.POSITIVE_INFINITY;
  }

  @Override
  public double bend(double from, double to) {
    double width = (to - from) * perStep;
    double outside = Math.max(-steps(to), steps(from) - (log.length - 1));
    if (outside > 0) {
      double relative = width / (outside + REACH);
      return relative * relative;
    }
    if (width > 2 * STEPS_PER_BANDWIDTH) {
      return Double.POSITIVE_INFINITY;
    }
    int middle = Math.max(0, Math.min(log.length - 1, (int) steps((from + to) / 2)));
    return curvatureNearby[middle] * width * width / 2;
  }
}
