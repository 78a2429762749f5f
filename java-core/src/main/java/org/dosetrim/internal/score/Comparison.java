package org.dosetrim.internal.score;

import java.util.Map;
import java.util.Set;
import org.dosetrim.Contrast;

/**
 * Each dose (1) against its own base (0), among the subjects retained at both: E[m1 s0 - m0 s1] /
 * E[s1 s0]. The inner score estimates this ratio as it would its own.
 */
public class Comparison extends Wrapper {
  /** The place of each dose's base. None lies above its dose, unless it lies above all. */
  private final int[] bases;

  /** Which doses are their base itself, where the difference is exactly zero. */
  final boolean[] atBase;

  /** Where the one-step value of m0 s1 goes. A difference needs only its mean. */
  private final Moment baseMoment;

  Comparison(Score inner, int[] bases, boolean[] atBase, Contrast contrast) {
    super(inner);
    this.bases = bases;
    this.atBase = atBase;
    baseMoment = contrast == Contrast.DIFFERENCE ? Moment.REFERENCE_MEAN : Moment.REFERENCE_NUM;
  }

  @Override
  public void score(SubjectTerms subject, MomentValues out) {
    inner.score(subject, out);
    inner.addPluginParts(subject, out);
    double[] num = out.of(Moment.NUM);
    double[] den = out.of(Moment.DEN);
    double[] m = out.of(Moment.PLUGIN_NUM);
    double[] s = out.of(Moment.PLUGIN_DEN);
    double[] below = out.of(baseMoment);
    double[] pluginBelow = out.of(Moment.REFERENCE_PLUGIN);
    double[] weight = out.of(Moment.OUTCOME_WEIGHT);
    double[] referenceWeight = out.of(Moment.REFERENCE_WEIGHT);
    // Downwards, so that a base is read before it is overwritten.
    for (int d = bases.length - 1; d >= 0; d--) {
      int r = bases[d];
      below[d] = product(m[r], num[r], s[d], den[d]);
      pluginBelow[d] = m[r] * s[d];
      num[d] = atBase[d] ? 0 : product(m[d], num[d], s[r], den[r]) - below[d];
      den[d] = product(s[d], den[d], s[r], den[r]);
      referenceWeight[d] = weight[r] * s[d];
      weight[d] *= s[r];
      m[d] = atBase[d] ? 0 : m[d] * s[r] - pluginBelow[d];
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
        baseMoment);
  }

  @Override
  public Linearisation linearise(Means means) {
    return inner.linearise(means);
  }

  /** E[m0 s1] / E[s1 s0], for the outcome less its mean. */
  public Linearisation meanAtBase(Means means) {
    Linearisation found =
        inner.linearise(
            means.replacing(
                Map.of(Moment.NUM, baseMoment, Moment.PLUGIN_NUM, Moment.REFERENCE_PLUGIN)));
    return new Linearisation(
        found.estimate(),
        Map.of(
            baseMoment,
            found.gradient().get(Moment.NUM),
            Moment.DEN,
            found.gradient().get(Moment.DEN)));
  }

  /** The mean outcome cancels in a difference, and is already in a ratio. */
  @Override
  public double uncentre(double estimate, double mean) {
    return estimate;
  }

  @Override
  public double membership(double[] kept, int dose) {
    return kept[dose] * kept[bases[dose]];
  }
}
