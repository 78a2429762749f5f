package org.dosetrim.internal.sums;

import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Blocks;
import org.dosetrim.internal.score.MomentValues;
import org.dosetrim.internal.score.SubjectTerms;

/** Gives the moments of one subject after another. It belongs to one thread. */
public interface Scorer {
  /** Takes a row and its moments, which are valid during the call. */
  interface Scored {
    void accept(Block block, int row, MomentValues moments);
  }

  void scoreEach(Blocks blocks, Scored action);

  /** Scores the last subject again, as if their outcome were larger by some amount. */
  MomentValues withOutcomeShifted(double shift);

  /** The subject last scored. */
  Subject subject();

  /** What their moments were made from. */
  SubjectTerms terms();

  default double samplingWeight() {
    return subject().weight();
  }
}
