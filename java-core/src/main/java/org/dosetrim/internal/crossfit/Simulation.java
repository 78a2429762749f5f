package org.dosetrim.internal.crossfit;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.dosetrim.InputException;

/** The paper's simulated design, in which the dose has no effect. */
public record Simulation(double[] x, double[] a, double[] y) {

  public static Simulation draw(int rows, long seed) {
    if (rows < 1) {
      throw new InputException("`n` is " + rows + ", but must be at least 1.");
    }
    // Folds use the seed as it is, and must not line up with the data that it made.
    UniformRandomProvider random = new SplitMix64(new SplitMix64(seed).nextLong());
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    Simulation data = new Simulation(new double[rows], new double[rows], new double[rows]);
    for (int row = 0; row < rows; row++) {
      data.x[row] = random.nextDouble();
      data.a[row] = meanDose(data.x[row]) + 0.2 * normal.sample();
      data.y[row] = meanOutcome(data.x[row]) + 0.5 * normal.sample();
    }
    return data;
  }

  private static double meanDose(double x) {
    return x < 0.25 ? 0.05 : x < 0.5 ? 0.15 - 24 * (0.25 - x) * (0.5 - x) : x;
  }

  private static double meanOutcome(double x) {
    double square = (x - 0.2) * (x - 0.2);
    return x <= 0.25 ? 0.5 - 4 * square : x <= 0.75 ? 0.25 + 2 * square : 1.25 - x;
  }
}
