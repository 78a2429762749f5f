package org.dosetrim.internal.sums;

import java.util.BitSet;
import org.dosetrim.internal.data.Blocks;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.data.Runner;
import org.dosetrim.internal.model.SamplingDesign;
import org.dosetrim.internal.score.Estimand;

/**
 * An estimand, with its score summed over all subjects.
 *
 * @param withoutThreshold the doses at which {@code trim} found no threshold
 */
public record ScoredEstimand(Estimand estimand, MomentSums sums, BitSet withoutThreshold) {
  /** Makes the main pass, which scores every subject. */
  public static ScoredEstimand of(Runner runner, Estimand estimand) {
    SubjectScorer.Tables tables = SubjectScorer.Tables.of(estimand, estimand.score());
    int doses = estimand.doses().length;
    long stride = MomentSums.stride(tables.score().moments(), doses);
    Pass<MomentSums> pass =
        new Pass<>(
            "estimating",
            Part.with(Part.BOTH_MODELS, Part.CLUSTER),
            blocks -> summarise(tables, doses, blocks),
            MomentSums::merge,
            estimand.model().design().clustered(),
            stride * stride,
            tables.integrals().stream().mapToLong(run -> run.tables().rule().samplerSize()).sum());
    return new ScoredEstimand(estimand, runner.run(pass), new BitSet());
  }

  private static MomentSums summarise(SubjectScorer.Tables tables, int doses, Blocks blocks) {
    SamplingDesign design = tables.model().design();
    SubjectScorer scorer = new SubjectScorer(tables);
    UnitAccumulator units = new UnitAccumulator(tables.score().moments(), doses, design);
    scorer.scoreEach(
        blocks,
        (block, row, moments) ->
            units.add(design.unit(block, row), moments, scorer.samplingWeight()));
    return units.finish();
  }
}
