package org.dosetrim.internal.inference;

import java.util.Optional;
import org.dosetrim.internal.sums.ScoredEstimand;

/** What a smoother has made of the subjects, with the doubts and errors that only it knows of. */
public interface Fit {
  ScoredEstimand scored();

  /** Adds any error of smoothing to the table's sampling errors. */
  Estimates withSmoothingError(Estimates sampled);

  /** The effects whose shape its global test is made from, where that is not its own. */
  default Optional<Fit> testedThrough() {
    return Optional.empty();
  }

  /** Its own reason to distrust a row that has an estimate, or {@link Doubt#NONE}. */
  Doubt doubt(int row, Estimates estimates);
}
