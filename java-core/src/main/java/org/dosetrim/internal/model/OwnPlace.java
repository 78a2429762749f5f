package org.dosetrim.internal.model;

import java.io.Serializable;
import org.dosetrim.internal.passes.Block;

/**
 * Where the dose that a subject received lies in the distribution that was fitted for them.
 *
 * @param below the probability of a lower dose, given one that is not the zero of a semicontinuous
 *     dose
 * @param through the same with their own dose, which differs only where that has a probability
 */
public record OwnPlace(double density, double below, double through) {
  /** By the density that the nuisances hold. */
  public static final Reader AS_FITTED =
      (subject, block, row) -> {
        double below = subject.atZero() ? 0 : subject.probabilityBelowOwnDose();
        return new OwnPlace(subject.ownDensity(), below, below);
      };

  /** Reads the row that a subject has been moved to. */
  public interface Reader extends Serializable {
    OwnPlace read(Subject subject, Block block, int row);
  }
}
