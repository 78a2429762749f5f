package org.dosetrim.internal.censoring;

import org.dosetrim.Measure;

/** How follow-up ends. Where several fall at one time, they come in this order. */
public enum Ending {
  EVENT,
  COMPETING,
  CENSORED,
  /** The subject reached the horizon free of any event. */
  FOLLOWED;

  /**
   * The outcome Z of a subject whose follow-up ends so, at a time. It is NaN if it is not known.
   */
  public double outcome(Measure measure, double time) {
    if (this == CENSORED) {
      return Double.NaN;
    }
    return measure == Measure.TIME ? time : this == EVENT ? 1 : 0;
  }
}
