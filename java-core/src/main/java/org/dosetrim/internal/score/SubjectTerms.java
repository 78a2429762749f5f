package org.dosetrim.internal.score;

/**
 * What the tuned code computes about one subject for a {@link Score}. Arrays have an entry for each
 * of {@link Score#evaluatedDoses}, and every mu is less the mean outcome.
 */
public interface SubjectTerms {
  int doses();

  /** How many of the first doses have weights that integrate to 1. */
  int levels();

  /** K(A - a). Here and below, K stands for the weights of each {@link Score#shape}. */
  double[] kernel();

  OwnDose ownDose();

  /** Writes INT K g du and INT K g mu du, where g is {@link Theorem1#g}. */
  void integrateG(double[] alone, double[] timesMu);

  /** Writes INT K S du and INT K S mu du, for a score that declares {@link Moment#PLUGIN_DEN}. */
  void integrateS(double[] alone, double[] timesMu);

  /** pi(a | X). */
  double[] densities();

  /** mu(X, a). */
  double mu(int dose);

  double threshold(int dose);
}
