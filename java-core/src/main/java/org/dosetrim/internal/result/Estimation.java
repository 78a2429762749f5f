package org.dosetrim.internal.result;

import org.dosetrim.internal.engine.SmoothingMethod;
import org.dosetrim.internal.inference.InfluenceFunction;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.sums.Scoring;

/** A result with the nuisances that it came from: what a follow-up works on. */
public record Estimation(
    PreparedData data, Estimand estimand, StoredResult stored, InfluenceFunction influence) {
  public SmoothingMethod method() {
    return SmoothingMethod.of(estimand.target(), estimand.settings());
  }

  /** The moments that the influence function takes. */
  public Scoring scoring() {
    return method().ofEstimates(data, estimand, data, estimand.groups());
  }
}
