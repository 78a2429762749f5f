package org.dosetrim.internal.score;

/** What kind of quantity a result holds at each dose. */
public enum Target {
  CURVE,
  EFFECT,
  SLOPE
}
