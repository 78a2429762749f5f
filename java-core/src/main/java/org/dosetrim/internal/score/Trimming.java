package org.dosetrim.internal.score;

import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.model.Indicator;

/** How an estimator leaves subjects out. */
public enum Trimming {
  /** It keeps everyone. */
  NONE,

  /** It weighs each subject by the smooth indicator, inside the integral over doses. */
  SMOOTH,

  /** It keeps or drops each subject outright, by their density at the dose itself. */
  HARD;

  /** The indicator inside Theorem 1, given the one that the settings name. */
  public Indicator inTheorem(Indicator named) {
    return this == SMOOTH ? named : Indicator.NONE;
  }

  /** How far a subject with this density at a dose counts there, from 0 to 1. */
  public double kept(Indicator indicator, double density, double threshold) {
    return switch (this) {
      case NONE -> 1;
      case SMOOTH -> Normal.cdf(indicator.z(density, threshold));
      case HARD -> density > threshold ? 1 : 0;
    };
  }
}
