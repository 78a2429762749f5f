package org.dosetrim.internal.sums;

import java.io.Serializable;
import java.util.Set;
import org.dosetrim.internal.model.NuisanceModel;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.score.Readout;

/** A way to turn subjects into moments: what the scorers of all threads share. */
public interface Scoring extends Serializable {
  NuisanceModel model();

  /** How many estimates each group has. Those of a result's table come first. */
  int width();

  /** What a group's moments are, and what follows from their means. */
  Readout readout(int group);

  /** A new one for the calling thread. */
  Scorer scorer();

  /** Roughly how many numbers a scorer holds, when that is enough to matter. */
  default long workspaceSize() {
    return 0;
  }

  /** A pass that scores subjects, and gets those of one cluster together. */
  default <S extends Serializable> Pass<S> byUnit(
      String activity,
      Set<Part> parts,
      Pass.Summarise<S> summarise,
      Pass.Merge<S> merge,
      long summarySize) {
    return new Pass<>(activity, parts, summarise, merge)
        .sized(summarySize, workspaceSize())
        .overUnits(model().layout());
  }
}
