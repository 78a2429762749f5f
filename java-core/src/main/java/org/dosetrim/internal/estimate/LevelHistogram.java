package org.dosetrim.internal.estimate;

import static org.dosetrim.internal.math.Backend.MATH;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;
import org.dosetrim.internal.data.Block;
import org.dosetrim.internal.data.Blocks;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.math.GaussRule;
import org.dosetrim.internal.math.Terms;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.Model;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.quadrature.DoseKernel;
import org.dosetrim.internal.quadrature.Rule;
import org.dosetrim.internal.quadrature.Sampler;
import org.dosetrim.internal.quadrature.Transition;

/**
 * The kernel's mass at each dose, binned by the level of the density. One pass then gives {@code
 * retained} at every threshold whose level lies from {@code from} to {@code to}.
 *
 * <p>Each mass is shared among eight bins by Lagrange interpolation, which keeps {@code retained}
 * to about 1e-8. The summary has a row of doses for each bin: first the integrals', then the own
 * doses'.
 */
record LevelHistogram(
    Model model, Indicator indicator, Rule rule, DoseKernel kernel, double from, double to)
    implements Pass.Summing {
  static final int BINS_PER_LEVEL = 8;
  private static final int ORDER = 8;
  private static final double MARGIN = Transition.FLAT + 1;
  private static final double[][] BASIS =
      GaussRule.lagrangeBasis(
          IntStream.range(0, ORDER).mapToDouble(k -> k - (ORDER - 1) / 2.0).toArray());

  private int bins() {
    return (int) ((to - from + 2 * MARGIN) * BINS_PER_LEVEL) + 2;
  }

  @Override
  public String activity() {
    return "scanning thresholds";
  }

  @Override
  public Set<Part> parts() {
    return Part.BOTH_MODELS;
  }

  @Override
  public long summarySize() {
    return 2L * bins() * kernel.stride;
  }

  @Override
  public double[] summarise(Blocks blocks) {
    Transition window =
        new Transition(
            indicator,
            indicator.density(from - Transition.FLAT),
            indicator.density(to + Transition.FLAT),
            false);
    double[] sums = new double[(int) summarySize()];
    double[] row = new double[kernel.stride];
    Subject subject = new Subject(model);
    Sampler sampler = rule.sampler();
    for (Block block = blocks.next(); block != null; block = blocks.next()) {
      for (int i = 0; i < block.rows; i++) {
        double weight = subject.moveTo(block, i).weight() / model.rows();
        sampler.sample(subject, window);
        for (int point = 0; point < sampler.count; point++) {
          kernel.at(sampler.position(point), row);
          deposit(sampler.density[point], weight * sampler.length(point), row, sums, 0);
        }
        double own = subject.ownDensity();
        if (own < window.high()) {
          kernel.at(subject.dose(), row);
          deposit(own, weight * indicator.steepness(own), row, sums, bins());
        }
      }
    }
    return sums;
  }

  /** Levels below the window are dropped, and those above it go to its top. */
  private void deposit(double density, double mass, double[] row, double[] sums, int firstBin) {
    double place =
        Math.min(
            bins() - ORDER / 2 - 1, (indicator.level(density) - from + MARGIN) * BINS_PER_LEVEL);
    if (place >= ORDER / 2.0) {
      int below = (int) place;
      double x = place - below - 0.5;
      for (int k = 0; k < ORDER; k++) {
        double share = 0;
        for (int power = ORDER - 1; power >= 0; power--) {
          share = share * x + BASIS[k][power];
        }
        MATH.addScaled(
            row,
            kernel.stride,
            mass * share,
            sums,
            (firstBin + below - ORDER / 2 + 1 + k) * kernel.stride);
      }
    }
  }

  /** Reads {@code retained} off a summary. */
  final class Reader {
    private static final int SPAN = (int) (2 * Transition.FLAT * BINS_PER_LEVEL);

    /** The summary, and then for each bin the integrals' mass from that bin up. */
    private final double[] table;

    private final Indicator.Values values = new Indicator.Values(SPAN);
    private final Terms terms = new Terms(2 * SPAN + 1);

    Reader(double[] sums) {
      int size = bins() * kernel.stride;
      table = Arrays.copyOf(sums, 3 * size + kernel.stride);
      for (int i = size - 1; i >= 0; i--) {
        table[2 * size + i] = table[2 * size + i + kernel.stride] + sums[i];
      }
    }

    private int binAt(double level) {
      return (int) ((level - from + MARGIN) * BINS_PER_LEVEL);
    }

    /** At each dose, for the threshold with this level. */
    double[] retained(double level) {
      int first = binAt(level - Transition.FLAT);
      for (int k = 0; k < SPAN; k++) {
        values.z[k] = (first + k) / (double) BINS_PER_LEVEL - MARGIN + (from - level);
      }
      indicator.evaluateDistances(SPAN, indicator.density(level), values);
      terms.count = 0;
      for (int k = 0; k < SPAN; k++) {
        terms.add(first + k, values.g[k], 0);
        terms.add(bins() + first + k, values.pdf[k], 0);
      }
      terms.add(2 * bins() + first + SPAN, 1, 0);
      double[] retained = new double[kernel.stride];
      MATH.combineRows(table, kernel.stride, terms, retained, new double[kernel.stride], 0);
      return retained;
    }

    /** The share of the kernel's mass at a dose whose density has a lower level than this. */
    double massBelow(double level, int dose) {
      return 1 - table[(2 * bins() + binAt(level)) * kernel.stride + dose];
    }
  }
}
