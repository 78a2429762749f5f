package org.dosetrim;

/** The scale on which doses are smoothed and have their density. */
public enum DoseScale {
  /** The dose as it is. */
  LINEAR,
  /** Its natural logarithm. Doses are still given and reported in their own unit. */
  LOG
}
