package org.dosetrim.internal.score;

import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.dosetrim.internal.data.DoseSpace;
import org.dosetrim.internal.settings.Setting;

/**
 * Each dose (1) against a reference (0), among the subjects retained at both: E[m1 s0 - m0 s1] /
 * E[s1 s0]. The inner score estimates this ratio as it would its own.
 */
class Effect extends Wrapper {
  private final double reference;
  private final double meanOutcome;

  /** Which doses are the reference itself, where the effect is exactly zero. */
  private final boolean[] atReference;

  Effect(Score inner, Estimand estimand) {
    super(inner);
    reference = estimand.space().working(Setting.REFERENCE.in(estimand.settings()));
    meanOutcome = estimand.model().centre();
    double[] doses = estimand.doses();
    // A dose from an even sequence may miss the reference by a rounding error.
    double slack =
        reference == DoseSpace.ZERO
            ? 0
            : 1e-9 * estimand.smoothing().bandwidth() + 4 * Math.ulp(reference);
    atReference = new boolean[doses.length];
    for (int d = 0; d < doses.length; d++) {
      atReference[d] = doses[d] == reference || Math.abs(doses[d] - reference) <= slack;
    }
  }

  /** Where the one-step value of m0 s1 goes. A difference needs only its mean. */
  Moment referenceMoment() {
    return Moment.REFERENCE_MEAN;
  }

  @Override
  public void score(SubjectTerms subject, MomentValues out) {
    inner.score(subject, out);
    inner.addPluginParts(subject, out);
    double[] num = out.of(Moment.NUM);
    double[] den = out.of(Moment.DEN);
    double[] m = out.of(Moment.PLUGIN_NUM);
    double[] s = out.of(Moment.PLUGIN_DEN);
    double[] below = out.of(referenceMoment());
    double[] pluginBelow = out.of(Moment.REFERENCE_PLUGIN);
    double[] weight = out.of(Moment.OUTCOME_WEIGHT);
    double[] referenceWeight = out.of(Moment.REFERENCE_WEIGHT);
    int r = atReference.length;
    for (int d = 0; d < r; d++) {
      below[d] = product(m[r], num[r], s[d], den[d]);
      pluginBelow[d] = m[r] * s[d];
      num[d] = atReference[d] ? 0 : product(m[d], num[d], s[r], den[r]) - below[d];
      den[d] = product(s[d], den[d], s[r], den[r]);
      referenceWeight[d] = weight[r] * s[d];
      weight[d] *= s[r];
      m[d] = atReference[d] ? 0 : m[d] * s[r] - pluginBelow[d];
      s[d] *= s[r];
    }
  }

  @Override
  public Set<Moment> moments() {
    return Moment.union(
        inner.moments(),
        Moment.PLUGIN_NUM,
        Moment.PLUGIN_DEN,
        Moment.REFERENCE_WEIGHT,
        Moment.REFERENCE_PLUGIN,
        referenceMoment());
  }

  @Override
  public Linearisation linearise(Means means) {
    return inner.linearise(means);
  }

  /** E[m0 s1] / E[s1 s0], for the outcome itself. */
  Linearisation meanAtReference(Means means) {
    Linearisation centred =
        inner.linearise(
            means.replacing(
                Map.of(Moment.NUM, referenceMoment(), Moment.PLUGIN_NUM, Moment.REFERENCE_PLUGIN)));
    return new Linearisation(
        centred.estimate() + meanOutcome,
        Map.of(
            referenceMoment(),
            centred.gradient().get(Moment.NUM),
            Moment.DEN,
            centred.gradient().get(Moment.DEN)));
  }

  /** The mean outcome cancels in a difference, and is already in a ratio. */
  @Override
  public double uncentre(double estimate, double mean) {
    return estimate;
  }

  @Override
  public double[] meanOutcomes(Means means, double estimate) {
    double atBase = meanAtReference(means).estimate();
    return new double[] {atBase + inner.linearise(means).estimate(), atBase};
  }

  @Override
  public double[] slopesInMeans(Means means) {
    double[] outcomes = meanOutcomes(means, Double.NaN);
    return atReference[means.dose()]
        ? new double[2]
        : new double[] {linkSlope(outcomes[0]), -linkSlope(outcomes[1])};
  }

  /** The derivative of the function of a mean whose difference is taken. */
  double linkSlope(double mean) {
    return 1;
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
