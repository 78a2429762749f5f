package org.dosetrim;

/** How an effect compares the mean at a dose with that at the reference. */
public enum Contrast {
  /** One less the other. */
  DIFFERENCE,
  /** One over the other, for an outcome that is never negative. */
  RATIO,
  /** The ratio of their odds, for an outcome from 0 to 1. */
  ODDS_RATIO
}
