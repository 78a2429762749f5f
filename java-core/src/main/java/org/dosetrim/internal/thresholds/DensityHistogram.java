package org.dosetrim.internal.thresholds;

import static org.dosetrim.internal.vector.Backend.MATH;

import java.io.Serializable;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.NuisanceModel;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.passes.Blocks;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.quadrature.DoseWeights;
import org.dosetrim.internal.quadrature.Rule;
import org.dosetrim.internal.quadrature.Sampler;
import org.dosetrim.internal.quadrature.Transition;
import org.dosetrim.internal.vector.BinShares;
import org.dosetrim.internal.vector.Terms;

/**
 * The kernel's mass at each dose, binned by the scaled density. One pass then gives the {@link
 * RetainedCurve} for every scaled threshold from {@code from} to {@code to}.
 *
 * <p>The summary has a row of doses for each bin of each {@link Section}.
 */
record DensityHistogram(
    NuisanceModel model,
    Indicator indicator,
    Rule rule,
    DoseWeights kernel,
    double[] table,
    double from,
    double to)
    implements Serializable {
  /**
   * With {@link BinShares}, this usually gives {@code retained} to 1e-10, so Newton need not step.
   */
  static final int BINS_PER_WIDTH = 12;

  /** Densities outside the window are put near its ends, where the indicator is flat. */
  private static final double MARGIN = Indicator.SATURATION_Z + 1;

  private static final int MAX_NUMBERS_BY_ROW = 1 << 22;

  /** What each sums: K du, K mu du, and K(A - a) dz / dpi, which phi(z) turns into K(A - a) S'. */
  enum Section {
    INTEGRALS,
    INTEGRALS_TIMES_MU,
    OWN_DOSES
  }

  /** The widest window for which the masses can be kept by the rule's row. It may be negative. */
  static double widestQuickWindow(Rule rule) {
    return Math.floor(MAX_NUMBERS_BY_ROW / (2.0 * rule.rows() * BINS_PER_WIDTH) - 2 * MARGIN - 1);
  }

  int bins() {
    return (int) ((to - from + 2 * MARGIN) * BINS_PER_WIDTH) + 2;
  }

  /** The summary's row for a bin. */
  int row(Section section, int bin) {
    return switch (section) {
      case INTEGRALS -> bin;
      case INTEGRALS_TIMES_MU -> bins() + bin;
      case OWN_DOSES -> 2 * bins() + bin;
    };
  }

  /** Where a scaled density lies, counted in bins. */
  double place(double scaled) {
    return (scaled - from + MARGIN) * BINS_PER_WIDTH;
  }

  /** The z of a bin, for a scaled threshold. */
  double z(int bin, double scaled) {
    return bin / (double) BINS_PER_WIDTH - MARGIN + (from - scaled);
  }

  Pass<double[]> pass() {
    return new Pass<>("scanning thresholds", Part.BOTH_MODELS, this::summarise, Pass::add)
        .sized(summarySize(), workspaceSize());
  }

  private long summarySize() {
    return (long) Section.values().length * bins() * kernel.stride;
  }

  /** Where they fit, masses are kept by the rule's row, and meet the kernel only at the end. */
  private long workspaceSize() {
    long size = 2L * rule.rows() * bins();
    return size <= MAX_NUMBERS_BY_ROW ? size : 0;
  }

  private double[] summarise(Blocks blocks) {
    Binner binner = new Binner();
    Subject subject = new Subject(model);
    blocks.forEachRow((block, row) -> binner.add(subject.moveTo(block, row)));
    return binner.finish();
  }

  private final class Binner implements Sampler.Batches {
    private final int bins = bins();
    private final Transition window =
        new Transition(
            indicator,
            indicator.density(from - Indicator.SATURATION_Z),
            indicator.density(to + Indicator.SATURATION_Z));
    private final Sampler sampler = rule.sampler(window);
    private final double[] sums = new double[(int) summarySize()];
    private final double[] byRow = new double[(int) workspaceSize()];
    private final double[] kernelValues = new double[kernel.stride];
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
        kernel.at(subject.dose(), kernelValues);
        spread(
            Section.OWN_DOSES, limitedPlace(indicator.scaled(own)), weight * indicator.dzDpi(own));
      }
    }

    @Override
    public void accept(Terms terms, double[] densities) {
      indicator.scaleAll(densities, terms.count);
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

    private double limitedPlace(double scaled) {
      double place = place(scaled);
      return place < lowest ? lowest : place > highest ? highest : place;
    }

    private void loadRow(int row) {
      System.arraycopy(table, row * kernel.stride, kernelValues, 0, kernel.stride);
    }

    private void spread(Section section, double place, double mass) {
      int first = row(section, BinShares.around(place, shares));
      for (int k = 0; k < shares.length; k++) {
        addKernelValues(first + k, mass * shares[k]);
      }
    }

    private void addKernelValues(int summaryRow, double mass) {
      MATH.addScaled(kernelValues, kernel.stride, mass, sums, summaryRow * kernel.stride);
    }

    /** A row's two runs of bins are in the order of the summary's first two sections. */
    double[] finish() {
      for (int row = 0; byRow.length > 0 && row < rule.rows(); row++) {
        loadRow(row);
        for (int bin = 0; bin < 2 * bins; bin++) {
          if (byRow[2 * bins * row + bin] != 0) {
            addKernelValues(bin, byRow[2 * bins * row + bin]);
          }
        }
      }
      return sums;
    }
  }
}
