package org.dosetrim.internal.checks;

import org.dosetrim.internal.model.SamplingDesign;

/** A stratum with one unit has no variance of its own. */
@Code(name = "lone_clusters", topic = "the inputs")
record LoneClusters(SamplingDesign design) implements CheckRule {
  @Override
  public void check(Notices out) {
    out.noteIf(
        design.strata().lone() > 0,
        "In {lone} of the {strata} strata there is only one %s. It is centred on the mean of all, which tends to widen the intervals.",
        design.strata().lone(),
        design.strata().count(),
        design.clustered() ? "cluster" : "subject");
  }
}
