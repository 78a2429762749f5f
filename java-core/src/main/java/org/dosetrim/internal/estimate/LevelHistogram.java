package org.dosetrim.internal.estimate;

import static org.dosetrim.internal.math.Backend.MATH;

import java.util.Arrays;
import java.util.Set;
import org.dosetrim.internal.data.Block;
import org.dosetrim.internal.data.Blocks;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.math.Arithmetic;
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
 * to about 1e-9. The summary has a row of doses for each bin: first the integrals', then the own
 * doses'.
 */
record LevelHistogram(
    Model model,
    Indicator indicator,
    Rule rule,
    DoseKernel kernel,
    double[] table,
    double from,
    double to)
    implements Pass.Summing {
  static final int BINS_PER_LEVEL = 8;
  private static final int ORDER = 8;
  private static final double MARGIN = Indicator.FLAT + 1;
  private static final int MOST_NUMBERS_BY_ROW = 1 << 21;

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
    Binner binner = new Binner();
    Subject subject = new Subject(model);
    for (Block block = blocks.next(); block != null; block = blocks.next()) {
      for (int row = 0; row < block.rows; row++) {
        binner.add(subject.moveTo(block, row));
      }
    }
    return binner.finish();
  }

  private final class Binner {
    private final int bins = bins();
    private final Transition window =
        new Transition(
            indicator,
            indicator.density(from - Indicator.FLAT),
            indicator.density(to + Indicator.FLAT),
            false);
    private final Sampler sampler = rule.sampler();
    private final double[] sums = new double[(int) summarySize()];
    private final double[] nearness = new double[kernel.stride];
    private final double[] shares = new double[ORDER];
    private double[] levels = {};

    /** Where they fit, masses are kept by the rule's row, and meet the kernel only at the end. */
    private final double[] byRow =
        (long) rule.rows() * bins <= MOST_NUMBERS_BY_ROW ? new double[rule.rows() * bins] : null;

    void add(Subject subject) {
      double weight = subject.weight() / model.rows();
      sampler.sample(subject, window);
      levels = levels.length < sampler.density.length ? new double[sampler.density.length] : levels;
      if (indicator.form() == Indicator.Form.SOFTNESS) {
        MATH.log(sampler.density, sampler.onRows, levels);
      }
      double[] unscaled = indicator.form() == Indicator.Form.SOFTNESS ? levels : sampler.density;
      double scale = 1 / indicator.width();
      for (int point = 0; point < sampler.onRows; point++) {
        addOnRow(sampler.row(point), share(unscaled[point] * scale, weight));
      }
      sampler.forEachLoosePoint(
          (dose, length, density) ->
              addAtDose(dose, share(indicator.level(density), weight * length), 0));
      double own = subject.ownDensity();
      if (own < window.high()) {
        addAtDose(
            subject.dose(), share(indicator.level(own), weight * indicator.steepness(own)), bins);
      }
    }

    /** Shares a mass among bins and gives the first of them, or -1 for a level below the window. */
    private int share(double level, double mass) {
      double place = (level - from + MARGIN) * BINS_PER_LEVEL;
      if (!(place >= ORDER / 2.0)) {
        return -1;
      }
      place = place < bins - ORDER / 2.0 - 1 ? place : bins - ORDER / 2.0 - 1;
      int below = (int) place;
      double x = place - below;
      // Each share is the product of the distances to the other seven bins, taken in mirrored
      // pairs.
      double inner = x * (x - 1);
      double near = mass * inner * (inner - 2);
      double far = mass * (inner - 6) * (inner - 12);
      double first = near * (inner - 6) * (1.0 / 5040);
      double second = near * (inner - 12) * (1.0 / 720);
      double third = far * inner * (1.0 / 240);
      double fourth = far * (inner - 2) * (1.0 / 144);
      shares[0] = -first * (x - 4);
      shares[1] = second * (x - 3);
      shares[2] = -third * (x - 2);
      shares[3] = fourth * (x - 1);
      shares[4] = -fourth * x;
      shares[5] = third * (x + 1);
      shares[6] = -second * (x + 2);
      shares[7] = first * (x + 3);
      return below - ORDER / 2 + 1;
    }

    private void addOnRow(int row, int firstBin) {
      if (firstBin >= 0 && byRow != null) {
        int start = row * bins + firstBin;
        for (int k = 0; k < ORDER; k++) {
          byRow[start + k] += shares[k];
        }
      } else if (firstBin >= 0) {
        System.arraycopy(table, row * kernel.stride, nearness, 0, kernel.stride);
        spread(firstBin);
      }
    }

    private void addAtDose(double dose, int firstBin, int offset) {
      if (firstBin >= 0) {
        kernel.at(dose, nearness);
        spread(offset + firstBin);
      }
    }

    private void spread(int firstBin) {
      for (int k = 0; k < ORDER; k++) {
        MATH.addScaled(nearness, kernel.stride, shares[k], sums, (firstBin + k) * kernel.stride);
      }
    }

    double[] finish() {
      for (int row = 0; byRow != null && row < rule.rows(); row++) {
        System.arraycopy(table, row * kernel.stride, nearness, 0, kernel.stride);
        for (int bin = 0; bin < bins; bin++) {
          if (byRow[row * bins + bin] != 0) {
            MATH.addScaled(
                nearness, kernel.stride, byRow[row * bins + bin], sums, bin * kernel.stride);
          }
        }
      }
      return sums;
    }
  }

  /** Reads {@code retained} off a summary. */
  final class Reader {
    private static final int SPAN = (int) (2 * Indicator.FLAT * BINS_PER_LEVEL);

    /** The summary, and then for each bin the integrals' mass from that bin up. */
    private final double[] masses;

    private final double[] z = Arithmetic.array(SPAN);
    private final double[] cdf = Arithmetic.array(SPAN);
    private final double[] pdf = Arithmetic.array(SPAN);
    private final Terms terms = new Terms(2 * SPAN + 1);

    Reader(double[] sums) {
      int size = bins() * kernel.stride;
      masses = Arrays.copyOf(sums, 3 * size + kernel.stride);
      for (int i = size - 1; i >= 0; i--) {
        masses[2 * size + i] = masses[2 * size + i + kernel.stride] + sums[i];
      }
    }

    private int binAt(double level) {
      return (int) ((level - from + MARGIN) * BINS_PER_LEVEL);
    }

    /** At each dose, for the threshold with this level. */
    double[] retained(double level) {
      int first = binAt(level - Indicator.FLAT);
      for (int k = 0; k < SPAN; k++) {
        z[k] = (first + k) / (double) BINS_PER_LEVEL - MARGIN + (from - level);
      }
      MATH.normal(z, SPAN, cdf, pdf);
      double threshold = indicator.density(level);
      int bins = bins();
      terms.count = 0;
      for (int k = 0; k < SPAN; k++) {
        terms.add(first + k, cdf[k] - pdf[k] * indicator.spike(z[k], threshold), 0);
        terms.add(bins + first + k, pdf[k], 0);
      }
      terms.add(2 * bins + first + SPAN, 1, 0);
      double[] retained = new double[kernel.stride];
      MATH.combineRows(masses, kernel.stride, terms, retained, new double[kernel.stride], 0);
      return retained;
    }

    /** The share of the kernel's mass at a dose whose density has a lower level than this. */
    double massBelow(double level, int dose) {
      return 1 - masses[(2 * bins() + binAt(level)) * kernel.stride + dose];
    }
  }
}
