package org.dosetrim.internal.outcome;

import java.util.Optional;
import java.util.function.Function;
import org.dosetrim.internal.audit.DataSummary;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.text.SmallCells;
import org.dosetrim.internal.text.Text;

/**
 * An outcome that some subjects lack. Each who has one stands for 1 / (1 - q) subjects, where q is
 * their probability of lacking it.
 *
 * @param known what the outcomes that were seen are like
 * @param floored how many subjects' 1 - q is raised to {@link DataSummary#MIN_SEEN}
 */
public record MissingOutcome(CompleteOutcome known, long missing, long subjects, long floored)
    implements Outcome {
  public static MissingOutcome of(CompleteOutcome known, DataSummary summary) {
    return new MissingOutcome(
        known, summary.missingOutcomes(), summary.weighted(), summary.floored());
  }

  @Override
  public Kind kind() {
    return known.kind();
  }

  @Override
  public double least() {
    return known.least();
  }

  @Override
  public double greatest() {
    return known.greatest();
  }

  @Override
  public double ceiling() {
    return known.ceiling();
  }

  @Override
  public long events() {
    return known.events();
  }

  @Override
  public double seenWeight(Block block, int row) {
    double[] ofMissing = block.get(Part.MISSING_PROBABILITY);
    if (ofMissing == null) {
      return 1;
    }
    return Double.isNaN(block.get(Part.OUTCOME)[row])
        ? 0
        : 1 / Math.max(1 - ofMissing[row], DataSummary.MIN_SEEN);
  }

  @Override
  public double residualFactor(Block block, int row) {
    return seenWeight(block, row);
  }

  @Override
  public Optional<String> method(Function<String, Integer> cite) {
    return Text.when(
        missing > 0,
        "The %smissing outcomes were handled by inverse probability weighting, assuming that they were missing at random.",
        SmallCells.isSmall(missing) ? "" : missing + " ");
  }

  @Override
  public void check(Checks checks) {
    checks.missing(missing, subjects);
    checks.seldomSeen(floored);
  }
}
