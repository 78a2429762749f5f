package org.dosetrim.internal.score;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.DoubleStream;

/**
 * Each dose (1) against a reference (0), among the subjects retained at both: E[m1 s0 - m0 s1] /
 * E[s1 s0]. The inner score estimates this ratio as it would its own.
 */
final class Effect extends Wrapper {
  private final double reference;

  /** Which doses are the reference itself, where the effect is exactly zero. */
  private final boolean[] atReference;

  Effect(Score inner, double[] doses, double reference, double bandwidth) {
    super(inner);
    this.reference = reference;
    // A dose from an even sequence may miss the reference by a rounding error.
    double slack = 1e-9 * bandwidth + 4 * Math.ulp(reference);
    atReference = new boolean[doses.length];
    for (int d = 0; d < doses.length; d++) {
      atReference[d] = Math.abs(doses[d] - reference) <= slack;
    }
  }

  /**
   * The one-step value of a product of plug-in parts p and q, whose own one-step values are given.
   */
  private static double product(double p, double oneStepP, double q, double oneStepQ) {
    return oneStepP * q + p * oneStepQ - p * q;
  }

  @Override
  public void score(SubjectTerms subject, MomentValues out) {
    inner.score(subject, out);
    inner.addPluginParts(subject, out);
    double[] num = out.of(Moment.NUM);
    double[] den = out.of(Moment.DEN);
    double[] m = out.of(Moment.PLUGIN_NUM);
    double[] s = out.of(Moment.PLUGIN_DEN);
    double[] weight = out.of(Moment.OUTCOME_WEIGHT);
    double[] referenceWeight = out.of(Moment.REFERENCE_WEIGHT);
    int r = atReference.length;
    for (int d = 0; d < r; d++) {
      double top = product(m[d], num[d], s[r], den[r]) - product(m[r], num[r], s[d], den[d]);
      num[d] = atReference[d] ? 0 : top;
      den[d] = product(s[d], den[d], s[r], den[r]);
      referenceWeight[d] = weight[r] * s[d];
      weight[d] *= s[r];
      m[d] = atReference[d] ? 0 : m[d] * s[r] - m[r] * s[d];
      s[d] *= s[r];
    }
  }

  @Override
  public Set<Moment> moments() {
    return Moment.union(
        inner.moments(), Moment.PLUGIN_NUM, Moment.PLUGIN_DEN, Moment.REFERENCE_WEIGHT);
  }

  @Override
  public Linearisation linearise(Means means) {
    return inner.linearise(means);
  }

  /** The mean outcome cancels in a difference. */
  @Override
  public double uncentre(double estimate, double meanOutcome) {
    return estimate;
  }

  @Override
  public int minOfRisks() {
    return -1;
  }

  @Override
  public double[] evaluatedDoses(double[] doses) {
    return DoubleStream.concat(Arrays.stream(doses), DoubleStream.of(reference)).toArray();
  }

  @Override
  public double membership(double[] kept, int dose) {
    return kept[dose] * kept[atReference.length];
  }
}
