package org.dosetrim.internal.crossfit;

import java.util.List;
import java.util.Map;
import org.dosetrim.internal.passes.Part;

/**
 * What a cross-fit does about units, beyond giving its learners the covariates. By default,
 * nothing.
 */
public interface Adjustment {
  Adjustment NONE = new Adjustment() {};

  /** Further columns, by name, for the learners: with what the units' doses say, or without. */
  default Map<String, double[]> columns(boolean withDoses) {
    return Map.of();
  }

  /** Those of them that are kept with the nuisances, so that their balance can be checked. */
  default Map<String, double[]> kept() {
    return Map.of();
  }

  /** The share of the dose's variance that is left to learn from. */
  default double withinShare() {
    return 1;
  }

  /** The steps as they are to be run. */
  default List<Step> steps(List<Step> planned) {
    return planned;
  }

  /**
   * The share of that variance which the covariates explain, given the share of all that the
   * density's mean does.
   */
  default double explained(Map<Part, double[]> parts, double byDensity) {
    return byDensity;
  }

  /** Corrects the finished parts of the nuisances. The doses are on the scale of the density. */
  default void finish(Map<Part, double[]> parts, double[] modelled) {}
}
