package org.dosetrim.internal.score;

import org.dosetrim.internal.text.Text;

/** What kind of quantity a result holds. */
public enum Target {
  CURVE,
  EFFECT,
  SLOPE,
  TREND;

  /** Whether it has a row for each dose, and not one for them all. */
  public boolean byDose() {
    return this != TREND;
  }

  /** Whether it is zero where the dose does nothing, and so has p-values. */
  public boolean tested() {
    return this != CURVE;
  }

  /** What its global test assumes. */
  public String hypothesis() {
    return "Test of no " + Text.name(this);
  }

  /** Refuses a function, by its name in R and Python, that works dose by dose. */
  public void requireDoses(String function) {
    if (!byDose()) {
      throw Text.error(
          "%s works dose by dose, and a %s has no doses. Give it an effect or a curve.",
          function, Text.name(this));
    }
  }
}
