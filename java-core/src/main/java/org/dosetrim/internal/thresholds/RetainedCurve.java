package org.dosetrim.internal.thresholds;

import static org.dosetrim.internal.vector.Backend.MATH;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.score.EstimatedThreshold;
import org.dosetrim.internal.score.Theorem1;
import org.dosetrim.internal.thresholds.DensityHistogram.Section;
import org.dosetrim.internal.vector.Arithmetic;
import org.dosetrim.internal.vector.Terms;

/** {@code retained} at each dose as a function of the scaled threshold, read off a histogram. */
final class RetainedCurve {
  private static final int SPAN =
      (int) (2 * Indicator.SATURATION_Z * DensityHistogram.BINS_PER_WIDTH);

  private final DensityHistogram histogram;
  private final Indicator indicator;
  private final int stride;

  /** The summary, and then for each bin the integrals' mass from that bin up. */
  private final double[] masses;

  private final int firstCumulativeRow;
  private final double[] z = Arithmetic.array(SPAN);
  private final double[] cdf = Arithmetic.array(SPAN);
  private final double[] pdf = Arithmetic.array(SPAN);
  private final Terms terms = new Terms(2 * SPAN + 1);

  RetainedCurve(DensityHistogram histogram, double[] summary) {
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

  private int firstBin(double scaled) {
    return (int) histogram.place(scaled - Indicator.SATURATION_Z);
  }

  /** At each dose, the mean of Theorem 1's den at this scaled threshold. */
  double[] at(double scaled) {
    int first = firstBin(scaled);
    for (int k = 0; k < SPAN; k++) {
      z[k] = histogram.z(first + k, scaled);
    }
    MATH.normal(z, SPAN, cdf, pdf);
    double threshold = indicator.density(scaled);
    terms.count = 0;
    for (int k = 0; k < SPAN; k++) {
      double g = Theorem1.g(cdf[k], pdf[k] * indicator.piTimesDzDpi(z[k], threshold));
      terms.add(histogram.row(Section.INTEGRALS, first + k), g, 0);
      terms.add(histogram.row(Section.OWN_DOSES, first + k), Theorem1.ownDen(pdf[k]), 0);
    }
    terms.add(firstCumulativeRow + first + SPAN, 1, 0);
    double[] retained = new double[stride];
    MATH.combineRows(masses, stride, terms, retained, new double[stride], 0);
    return retained;
  }

  /** What holds at a scaled threshold, at one dose. */
  ThresholdScan.Crossing crossing(double scaled, int dose) {
    double threshold = indicator.density(scaled);
    double den = 0;
    double num = 0;
    for (int bin = firstBin(scaled); bin < firstBin(scaled) + SPAN; bin++) {
      double slope = EstimatedThreshold.slopeOfG(indicator, histogram.z(bin, scaled), threshold);
      den += slope * masses[histogram.row(Section.INTEGRALS, bin) * stride + dose];
      num += slope * masses[histogram.row(Section.INTEGRALS_TIMES_MU, bin) * stride + dose];
    }
    DoubleBinaryOperator g = Theorem1.g(indicator);
    double integral = 0;
    for (int bin = firstBin(scaled); bin < histogram.bins(); bin++) {
      integral +=
          g.applyAsDouble(histogram.z(bin, scaled), threshold)
              * masses[histogram.row(Section.INTEGRALS_TIMES_MU, bin) * stride + dose];
    }
    return new ThresholdScan.Crossing(
        scaled, new EstimatedThreshold.IntegralSlopes(den, num), at(scaled)[dose], integral);
  }

  /** The share of the kernel's mass at a dose whose scaled density is below this. */
  double massBelow(double scaled, int dose) {
    return 1 - masses[(firstCumulativeRow + (int) histogram.place(scaled)) * stride + dose];
  }
}
