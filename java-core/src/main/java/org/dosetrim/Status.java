package org.dosetrim;

/** How far the estimate at one dose can be trusted. */
public enum Status {
  /** Nothing is known to be wrong. */
  OK,
  /** Fewer than 20 subjects effectively inform it. */
  SPARSE,
  /** No subject is retained or carries weight, so there is no estimate. */
  NO_SUPPORT,
  /** No threshold trims as little as was asked, so there is no estimate. */
  NO_THRESHOLD
}
