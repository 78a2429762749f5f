package org.dosetrim.internal.score;

import java.util.Set;

/**
 * The appendix's one-step estimator of the ratio itself. With the plug-in estimate p = mean(m) /
 * mean(s), it is p + mean(num - p den) / mean(s).
 */
final class OneStepRatio extends Trimmed {
  @Override
  public Set<Moment> moments() {
    return Moment.union(super.moments(), Moment.PLUGIN_NUM, Moment.PLUGIN_DEN);
  }

  @Override
  public void score(SubjectTerms subject, MomentValues out) {
    super.score(subject, out);
    addPluginParts(subject, out);
  }

  @Override
  public Linearisation linearise(Means means) {
    double s = means.of(Moment.PLUGIN_DEN);
    double plugin = means.of(Moment.PLUGIN_NUM) / s;
    double step = (means.of(Moment.NUM) - plugin * means.of(Moment.DEN)) / s;
    return Linearisation.of(plugin + step, plugin, 1 / s);
  }
}
