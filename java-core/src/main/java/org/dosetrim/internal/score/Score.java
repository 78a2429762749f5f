package org.dosetrim.internal.score;

import org.dosetrim.internal.quadrature.WeightShape;

/** An estimator: the moments that it takes from each subject, and their {@link Readout}. */
public interface Score extends Readout {
  /** Writes one subject's moments at every dose. */
  void score(SubjectTerms subject, MomentValues out);

  /** After {@link #score}, writes the plug-in parts of NUM and DEN. */
  void addPluginParts(SubjectTerms subject, MomentValues out);

  /** The doses at which it needs a subject's terms: those of the table, and then any others. */
  default double[] evaluatedDoses(double[] doses) {
    return doses;
  }

  /** The weights that it needs at one of those doses. Those of the shape LEVEL come first. */
  default WeightShape shape(int evaluated) {
    return WeightShape.LEVEL;
  }

  /** How far a subject is in a dose's population, given how far they are kept at each dose. */
  default double membership(double[] kept, int dose) {
    return kept[dose];
  }

  /** Whether 1 / pi enters with no indicator to vanish where pi does. */
  default boolean needsPositiveDensities() {
    return false;
  }
}
