package org.dosetrim.internal.learner;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.dosetrim.internal.math.MeanVariance;

/**
 * How the default learner sees one column.
 *
 * @param least a lower value counts as this one
 * @param greatest likewise
 * @param perUnit one over the standard deviation, or 0 for a constant
 * @param manyValued whether it has more than two values
 * @param low the standardised quantile at which its curve begins
 * @param high that at which it ends
 */
record Scale(
    double least,
    double greatest,
    double centre,
    double perUnit,
    boolean manyValued,
    double low,
    double high)
    implements Serializable {
  private static final double TAIL = 0.005;

  /** How far a value may lie beyond the tails, as a multiple of the range between them. */
  private static final double WILD = 100;

  /**
   * From some rows of a column. One wild value must not leave the others all alike.
   *
   * @param drawn a sorted sample of those rows
   */
  static Scale of(double[] column, int[] rows, double[] drawn) {
    int tail = (int) Math.ceil(TAIL * drawn.length);
    double margin = WILD * (drawn[drawn.length - 1 - tail] - drawn[tail]);
    double least = margin > 0 ? drawn[tail] - margin : -Double.MAX_VALUE;
    double greatest = margin > 0 ? drawn[drawn.length - 1 - tail] + margin : Double.MAX_VALUE;
    // In this unit no square overflows or vanishes.
    double unit = margin > 0 ? Math.scalb(1.0, Math.getExponent(margin)) : 1;
    MeanVariance moments = new MeanVariance();
    for (int row : rows) {
      moments.add(Loss.clip(column[row], least, greatest) / unit, 1);
    }
    double perUnit = moments.variance() > 0 ? 1 / (unit * Math.sqrt(moments.variance())) : 0;
    Scale plain = new Scale(least, greatest, unit * moments.mean(), perUnit, false, 0, 0);
    float[] sorted = plain.standardise(drawn);
    float[] ends = plain.standardise(new double[] {unit * moments.min(), unit * moments.max()});
    return new Scale(
        least,
        greatest,
        plain.centre,
        perUnit,
        IntStream.range(0, sorted.length).anyMatch(i -> sorted[i] > ends[0] && sorted[i] < ends[1]),
        quantile(sorted, TAIL),
        quantile(sorted, 1 - TAIL));
  }

  /**
   * A change of unit leaves rounding errors, which could otherwise change what the search picks.
   */
  static float rounded(double standardised) {
    return (float) (Math.rint(standardised * 0x1p20) * 0x1p-20);
  }

  private static double quantile(float[] sorted, double share) {
    double place = share * (sorted.length - 1);
    int below = (int) place;
    return sorted[below] + (place - below) * (sorted[(int) Math.ceil(place)] - sorted[below]);
  }

  boolean curves() {
    return manyValued && high > low;
  }

  float[] standardise(double[] values) {
    float[] z = new float[values.length];
    for (int row = 0; row < z.length; row++) {
      z[row] = rounded((Loss.clip(values[row], least, greatest) - centre) * perUnit);
    }
    return z;
  }
}
