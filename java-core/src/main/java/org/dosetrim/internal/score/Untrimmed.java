package org.dosetrim.internal.score;

import java.util.Arrays;

/** The usual doubly robust estimator: Theorem 1 with S = 1, which makes den exactly 1. */
final class Untrimmed extends Trimmed {
  @Override
  public Trimming trimming() {
    return Trimming.NONE;
  }

  @Override
  public void score(SubjectTerms subject, MomentValues out) {
    super.score(subject, out);
    Arrays.fill(out.of(Moment.DEN), 0, subject.levels(), 1);
  }

  @Override
  public void addPluginParts(SubjectTerms subject, MomentValues out) {
    super.addPluginParts(subject, out);
    Arrays.fill(out.of(Moment.PLUGIN_DEN), 0, subject.levels(), 1);
  }

  @Override
  public double retained(Means means) {
    return 1;
  }

  @Override
  public boolean needsPositiveDensities() {
    return true;
  }
}
