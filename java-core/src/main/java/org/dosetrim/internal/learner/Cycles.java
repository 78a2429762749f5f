package org.dosetrim.internal.learner;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.internal.math.Matrices;

/** Shapes that repeat, at the frequency where the periodogram of an axis's bins is highest. */
final class Cycles {
  private static final int MAX_POINTS = 4096;

  /** With fewer over the whole range, a curve serves. */
  private static final int LEAST_CYCLES = 3;

  private static final int LEAST_KNOTS = 6;

  /** A lower peak than noise would give, plus this chi-square, could not pay for those knots. */
  private static final double LEAST_PEAK = 8;

  private static final double[] COSINES =
      Matrices.vector(MAX_POINTS, k -> StrictMath.cos(2 * Math.PI * k / MAX_POINTS));

  /** One cycle is cut into these bins. */
  private static final double[] PHASES = Matrices.vector(256, phase -> phase / 256.0);

  private final double[] z;
  private final RunningSums bins;

  Cycles(double[] z, RunningSums bins) {
    this.z = z;
    this.bins = bins;
  }

  /** There are none unless the peak stands out from noise, and from what a curve explains. */
  List<Candidate> beating(double chiSquareOfCurve) {
    double range = bins.z[z.length - 1] - bins.z[0];
    double[] power = periodogram(range);
    int peak = 0;
    for (int k = 2 * LEAST_CYCLES; k < power.length; k++) {
      peak = peak == 0 || power[k] > power[peak] ? k : peak;
    }
    double choices = Math.log(power.length);
    if (peak == 0 || !(power[peak] > Math.max(2 * choices + LEAST_PEAK, chiSquareOfCurve / 3))) {
      return List.of();
    }
    double step = 0.5 / range;
    double frequency = refined(peak * step, step, 8);
    int knots = 1 + (int) Candidate.greatest(at(frequency, 0), Candidate::akaike).freedom();
    return at(refined(frequency, step / 8, knots), choices);
  }

  /**
   * The chi-square of a wave of k / 2 cycles over the range. The bins go to the nearest of some
   * even points, whose second half stays empty.
   */
  private double[] periodogram(double range) {
    int points = Math.min(MAX_POINTS, 4 * Integer.highestOneBit(2 * z.length - 1));
    double[] real = new double[points];
    double[] imaginary = new double[points];
    double mean = bins.mean();
    for (int bin = 0; bin < z.length && range > 0; bin++) {
      int point = (int) ((bins.z[bin] - bins.z[0]) / range * points / 2 + 0.5);
      real[Integer.reverse(point) >>> Integer.numberOfLeadingZeros(points - 1)] +=
          bins.sum(bin, bin + 1) - mean * bins.weight(bin, bin + 1);
    }
    transform(real, imaginary);
    double[] power = new double[Math.min(z.length, points / 4)];
    double scale = 2 / (bins.total() * bins.noise);
    for (int k = 0; k < power.length; k++) {
      power[k] = scale * (real[k] * real[k] + imaginary[k] * imaginary[k]);
    }
    return power;
  }

  /** Cooley and Tukey's fast Fourier transform, of values in bit-reversed order. */
  private static void transform(double[] real, double[] imaginary) {
    for (int half = 1; half < real.length; half *= 2) {
      for (int k = 0; k < half; k++) {
        int angle = k * (MAX_POINTS / 2 / half);
        double cos = COSINES[angle];
        double sin = COSINES[angle + MAX_POINTS / 4];
        for (int i = k; i < real.length; i += 2 * half) {
          double re = cos * real[i + half] - sin * imaginary[i + half];
          double im = sin * real[i + half] + cos * imaginary[i + half];
          real[i + half] = real[i] - re;
          imaginary[i + half] = imaginary[i] - im;
          real[i] += re;
          imaginary[i] += im;
        }
      }
    }
  }

  /** Tries either side of a frequency, in steps that halve. */
  private double refined(double start, double reach, int knots) {
    double frequency = start;
    double best = fit(folded(start), knots).chiSquare();
    for (double step = reach / 2; step > reach / 32; step /= 2) {
      for (double other : new double[] {frequency - step, frequency + step}) {
        double chiSquare = fit(folded(other), knots).chiSquare();
        frequency = chiSquare > best ? other : frequency;
        best = Math.max(best, chiSquare);
      }
    }
    return frequency;
  }

  private List<Candidate> at(double frequency, double choices) {
    RunningSums folded = folded(frequency);
    return Arrays.stream(BrokenLine.KNOTS)
        .filter(knots -> knots >= LEAST_KNOTS)
        .mapToObj(
            knots -> {
              BrokenLine line = fit(folded, knots);
              return new Candidate(
                  line.chiSquare(), knots - 1, choices, () -> unfolded(line, frequency));
            })
        .toList();
  }

  private static BrokenLine fit(RunningSums folded, int knots) {
    return BrokenLine.fit(
        folded,
        IntStream.range(0, knots).map(k -> k * (PHASES.length - 1) / (knots - 1)).toArray());
  }

  private int phase(int bin, double frequency) {
    return (int) Math.floor(frequency * z[bin] * PHASES.length) & (PHASES.length - 1);
  }

  private RunningSums folded(double frequency) {
    double[] sums = new double[PHASES.length];
    double[] weights = new double[PHASES.length];
    for (int bin = 0; bin < z.length; bin++) {
      int phase = phase(bin, frequency);
      sums[phase] += bins.sum(bin, bin + 1);
      weights[phase] += bins.weight(bin, bin + 1);
    }
    return new RunningSums(PHASES, sums, weights, bins.noise);
  }

  private double[] unfolded(BrokenLine line, double frequency) {
    double[] cycle = line.table().get();
    return Matrices.vector(z.length, bin -> cycle[phase(bin, frequency)]);
  }
}
