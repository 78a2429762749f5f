package org.dosetrim.internal.estimate;

import static org.dosetrim.internal.math.Backend.MATH;

import java.util.Set;
import org.dosetrim.internal.data.Block;
import org.dosetrim.internal.data.Blocks;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.math.BinShares;
import org.dosetrim.internal.math.Terms;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.Model;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.quadrature.DoseKernel;
import org.dosetrim.internal.quadrature.Rule;
import org.dosetrim.internal.quadrature.Sampler;
import org.dosetrim.internal.quadrature.Transition;

/**
 * The kernel's mass at each dose, binned by the level of the density. One pass then gives the
 * {@link RetainedCurve} for every threshold whose level lies from {@code from} to {@code to}.
 *
 * <p>The summary has a row of doses for each bin of each {@link Section}.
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
  /**
   * With {@link BinShares}, this usually keeps {@code retained} so well that it needs no polish.
   */
  static final int BINS_PER_LEVEL = 12;

  /** Levels outside the window are put near its ends, where the indicator is flat. */
  private static final double MARGIN = Indicator.FLAT + 1;

  private static final int MOST_NUMBERS_BY_ROW = 1 << 22;

  enum Section {
    INTEGRALS,
    INTEGRALS_TIMES_MU,
    OWN_DOSES
  }

  /** The most levels for which the masses can be kept by the rule's row. It may be negative. */
  static double widestQuickWindow(Rule rule) {
    return Math.floor(MOST_NUMBERS_BY_ROW / (2.0 * rule.rows() * BINS_PER_LEVEL) - 2 * MARGIN - 1);
  }

  int bins() {
    return (int) ((to - from + 2 * MARGIN) * BINS_PER_LEVEL) + 2;
  }

  /** The summary's row for a bin. */
  int row(Section section, int bin) {
    return switch (section) {
      case INTEGRALS -> bin;
      case INTEGRALS_TIMES_MU -> bins() + bin;
      case OWN_DOSES -> 2 * bins() + bin;
    };
  }

  /** Where a level lies, counted in bins. */
  double place(double level) {
    return (level - from + MARGIN) * BINS_PER_LEVEL;
  }

  /** How many levels a bin lies above the given one. */
  double distance(int bin, double level) {
    return bin / (double) BINS_PER_LEVEL - MARGIN + (from - level);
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
    return (long) Section.values().length * bins() * kernel.stride;
  }

  /** Where they fit, masses are kept by the rule's row, and meet the kernel only at the end. */
  @Override
  public long workspaceSize() {
    long size = 2L * rule.rows() * bins();
    return size <= MOST_NUMBERS_BY_ROW ? size : 0;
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

  private final class Binner implements Sampler.Batches {
    private final int bins = bins();
    private final Transition window =
        new Transition(
            indicator,
            indicator.density(from - Indicator.FLAT),
            indicator.density(to + Indicator.FLAT));
    private final Sampler sampler = rule.sampler(window);
    private final double[] sums = new double[(int) summarySize()];
    private final double[] byRow = new double[(int) workspaceSize()];
    private final double[] nearness = new double[kernel.stride];
    private final double[] shares = new double[BinShares.COUNT];
    private final double lowest = BinShares.COUNT / 2.0;
    private final double highest = bins - lowest - 1;
    private double weight;

    void add(Subject subject) {
      weight = subject.weight() / model.rows();
      sampler.sample(subject);
      sampler.forEachBatch(this);
      double own = subject.ownDensity();
      if (own > window.low() && own < window.high()) {
        kernel.at(subject.dose(), nearness);
        spread(
            Section.OWN_DOSES,
            limitedPlace(indicator.level(own)),
            weight * indicator.steepness(own));
      }
    }

    @Override
    public void accept(Terms terms, double[] densities) {
      indicator.toLevels(densities, terms.count);
      double[] places = densities;
      for (int k = 0; k < terms.count; k++) {
        places[k] = limitedPlace(places[k]);
      }

      if (byRow.length > 0) {
        MATH.addToBins(terms, weight, places, bins, byRow);
        return;
      }
      for (int k = 0; k < terms.count; k++) {
        loadRow(terms.row[k]);
        spread(Section.INTEGRALS, places[k], weight * terms.den[k]);
        spread(Section.INTEGRALS_TIMES_MU, places[k], weight * terms.num[k]);
      }
    }

    private double limitedPlace(double level) {
      double place = place(level);
      return place < lowest ? lowest : place > highest ? highest : place;
    }

    private void loadRow(int row) {
      System.arraycopy(table, row * kernel.stride, nearness, 0, kernel.stride);
    }

    private void spread(Section section, double place, double mass) {
      int first = row(section, BinShares.around(place, shares));
      for (int k = 0; k < shares.length; k++) {
        addNearness(first + k, mass * shares[k]);
      }
    }

    private void addNearness(int summaryRow, double mass) {
      MATH.addScaled(nearness, kernel.stride, mass, sums, summaryRow * kernel.stride);
    }

    /** A row's two runs of bins are in the order of the summary's first two sections. */
    double[] finish() {
      for (int row = 0; byRow.length > 0 && row < rule.rows(); row++) {
        loadRow(row);
        for (int bin = 0; bin < 2 * bins; bin++) {
          if (byRow[2 * bins * row + bin] != 0) {
            addNearness(bin, byRow[2 * bins * row + bin]);
          }
        }
      }
      return sums;
    }
  }
}
