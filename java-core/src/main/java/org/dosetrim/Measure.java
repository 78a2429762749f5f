package org.dosetrim;

/** What is estimated of a time to an event. */
public enum Measure {
  /** The probability of the event by the horizon. */
  RISK,
  /** The restricted mean: the time free of any event, up to the horizon. */
  TIME
}
