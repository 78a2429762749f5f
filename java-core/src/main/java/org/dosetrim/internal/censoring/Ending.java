package org.dosetrim.internal.censoring;

import org.dosetrim.Measure;

/** How follow-up ends. Where several fall at one time, they come in this order. */
public enum Ending {
  EVENT(0),
  COMPETING(1),
  CENSORED(2),
  /** The subject reached the horizon free of any event. */
  FOLLOWED(3);

  /** Its place in an array by ending, and among the counts of a file. */
  final int place;

  Ending(int place) {
    this.place = place;
  }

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
