package org.dosetrim.internal.crossfit;

import org.dosetrim.internal.passes.Part;

/** A part that one column plays. Its name in lower case is that of the argument. */
public enum Role {
  OUTCOME(Part.OUTCOME),
  EVENT(null),
  TREATMENT(Part.TREATMENT),
  WEIGHTS(Part.WEIGHTS),
  CLUSTER(Part.CLUSTER),
  STRATA(Part.STRATA),
  STRATUM_SIZE(Part.STRATUM_SIZE),
  FOLD(null),
  SUBSET(null);

  /** What it passes into the nuisances as, or null. */
  final Part part;

  Role(Part part) {
    this.part = part;
  }
}
