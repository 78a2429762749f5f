package org.dosetrim.internal.outcome;

import org.dosetrim.internal.audit.DataSummary;
import org.dosetrim.internal.math.MeanVariance;

/** An outcome that is known for everyone. It is a risk if it takes only the values 0 and 1. */
public record CompleteOutcome(Kind kind, double least, double greatest, long events)
    implements Outcome {
  /** Of the outcomes that are not missing. */
  public static CompleteOutcome of(DataSummary summary) {
    MeanVariance values = summary.outcomes;
    return new CompleteOutcome(
        summary.onlyZerosAndOnes() ? Kind.RISK : Kind.NUMBER,
        values.min(),
        values.max(),
        Math.round(values.count() * Math.max(0, Math.min(values.mean(), 1 - values.mean()))));
  }

  @Override
  public double ceiling() {
    return kind == Kind.RISK ? 1 : Double.POSITIVE_INFINITY;
  }
}
