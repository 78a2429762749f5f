package org.dosetrim.internal.inference;

import java.util.Optional;
import org.dosetrim.internal.sums.ScoredEstimand;

/** What a smoother has made of the subjects, with the errors that only it knows of. */
public interface Fit {
  ScoredEstimand scored();

  /** Adds any error of smoothing to the table's sampling errors. The kernel's target has none. */
  default Estimates withSmoothingError(Estimates sampled) {
    return sampled;
  }

  /** The effects whose shape its global test is made from, where that is not its own. */
  default Optional<Fit> testedThrough() {
    return Optional.empty();
  }
}
