package org.dosetrim.internal.score;

import java.io.Serializable;
import org.dosetrim.Contrast;

/** The function of a mean whose difference between two doses makes a contrast. */
public record Link(Contrast contrast) implements Serializable {
  /** The ratio of two means or of their odds, or NaN where either has no log or logit. */
  public double ratio(double atDose, double atReference) {
    return Math.exp(logarithm(atDose) - logarithm(atReference));
  }

  private double logarithm(double mean) {
    boolean odds = contrast == Contrast.ODDS_RATIO;
    return mean > 0 && (!odds || mean < 1) ? Math.log(odds ? mean / (1 - mean) : mean) : Double.NaN;
  }

  /** Its derivative. */
  public double slope(double mean) {
    return switch (contrast) {
      case DIFFERENCE -> 1;
      case RATIO -> 1 / mean;
      case ODDS_RATIO -> 1 / (mean * (1 - mean));
    };
  }
}
