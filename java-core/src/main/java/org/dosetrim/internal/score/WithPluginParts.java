package org.dosetrim.internal.score;

import java.util.Set;

/** A score that also writes its plug-in parts, which say who is in each dose's population. */
final class WithPluginParts extends Wrapper {
  WithPluginParts(Score inner) {
    super(inner);
  }

  @Override
  public Set<Moment> moments() {
    return Moment.union(inner.moments(), Moment.PLUGIN_NUM, Moment.PLUGIN_DEN);
  }

  @Override
  public void score(SubjectTerms subject, MomentValues out) {
    inner.score(subject, out);
    inner.addPluginParts(subject, out);
  }
}
