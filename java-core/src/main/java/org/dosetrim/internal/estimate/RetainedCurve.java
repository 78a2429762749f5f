package org.dosetrim.internal.estimate;

import static org.dosetrim.internal.math.Backend.MATH;

import java.util.Arrays;
import org.dosetrim.internal.estimate.LevelHistogram.Section;
import org.dosetrim.internal.math.Arithmetic;
import org.dosetrim.internal.math.Terms;
import org.dosetrim.internal.model.Indicator;

/** {@code retained} at each dose as a function of the threshold's level, read off a histogram. */
final class RetainedCurve {
  private static final int SPAN = (int) (2 * Indicator.FLAT * LevelHistogram.BINS_PER_LEVEL);

  private final LevelHistogram histogram;
  private final Indicator indicator;
  private final int stride;

  /** The summary, and then for each bin the integrals' mass from that bin up. */
  private final double[] masses;

  private final int firstCumulativeRow;
  private final double[] z = Arithmetic.array(SPAN);
  private final double[] cdf = Arithmetic.array(SPAN);
  private final double[] pdf = Arithmetic.array(SPAN);
  private final Terms terms = new Terms(2 * SPAN + 1);

  RetainedCurve(LevelHistogram histogram, double[] summary) {
    this.histogram = histogram;
    indicator = histogram.indicator();
    stride = histogram.kernel().stride;
    firstCumulativeRow = summary.length / stride;
    int size = histogram.bins() * stride;
    masses = Arrays.copyOf(summary, summary.length + size + stride);
    for (int i = size - 1; i >= 0; i--) {
      masses[summary.length + i] = masses[summary.length + i + stride] + summary[i];
    }
  }

  private int firstBin(double level) {
    return (int) histogram.place(level - Indicator.FLAT);
  }

  /** At each dose, for the threshold with this level. */
  double[] at(double level) {
    int first = firstBin(level);
    for (int k = 0; k < SPAN; k++) {
      z[k] = histogram.distance(first + k, level);
    }
    MATH.normal(z, SPAN, cdf, pdf);
    double threshold = indicator.density(level);
    terms.count = 0;
    for (int k = 0; k < SPAN; k++) {
      double g = cdf[k] - pdf[k] * indicator.spike(z[k], threshold);
      terms.add(histogram.row(Section.INTEGRALS, first + k), g, 0);
      terms.add(histogram.row(Section.OWN_DOSES, first + k), pdf[k], 0);
    }
    terms.add(firstCumulativeRow + first + SPAN, 1, 0);
    double[] retained = new double[stride];
    MATH.combineRows(masses, stride, terms, retained, new double[stride], 0);
    return retained;
  }

  /** A level with the integrals' slopes there, at one dose. */
  ThresholdScan.Crossing crossing(double level, int dose) {
    double threshold = indicator.density(level);
    double den = 0;
    double num = 0;
    for (int bin = firstBin(level); bin < firstBin(level) + SPAN; bin++) {
      double slope = indicator.slopeOfG(histogram.distance(bin, level), threshold);
      den += slope * masses[histogram.row(Section.INTEGRALS, bin) * stride + dose];
      num += slope * masses[histogram.row(Section.INTEGRALS_TIMES_MU, bin) * stride + dose];
    }
    return new ThresholdScan.Crossing(level, den, num);
  }

  /** The share of the kernel's mass at a dose whose density has a lower level than this. */
  double massBelow(double level, int dose) {
    return 1 - masses[(firstCumulativeRow + (int) histogram.place(level)) * stride + dose];
  }
}
