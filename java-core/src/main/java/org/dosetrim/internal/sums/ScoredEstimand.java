package org.dosetrim.internal.sums;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.SamplingDesign;
import org.dosetrim.internal.passes.Blocks;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.passes.Runner;
import org.dosetrim.internal.score.Estimand;

/**
 * An estimand, with its score summed over the subjects of each group.
 *
 * @param withoutThreshold the doses at which {@code trim} found no threshold
 */
public record ScoredEstimand(
    Estimand estimand, Scoring scoring, List<MomentSums> groups, BitSet withoutThreshold) {
  /** With the estimand's own score, at its doses. */
  public static ScoredEstimand of(Runner runner, Estimand estimand) {
    return of(runner, estimand, SubjectScorer.Tables.of(estimand, estimand.score()));
  }

  /** Makes the main pass, which scores every subject. */
  public static ScoredEstimand of(Runner runner, Estimand estimand, Scoring scoring) {
    return of(runner, estimand, scoring, Part.BOTH_MODELS);
  }

  /** The same from only some parts. */
  public static ScoredEstimand of(
      Runner runner, Estimand estimand, Scoring scoring, Set<Part> parts) {
    Groups groups = estimand.groups();
    long stride = MomentSums.stride(scoring.readout(0).moments(), scoring.width());
    Pass<MomentSums[]> pass =
        scoring.byUnit(
            "estimating",
            groups.with(parts),
            blocks -> summarise(scoring, groups, blocks),
            Pass.each(MomentSums::merge),
            groups.count() * stride * stride);
    List<MomentSums> sums = List.of(runner.run(pass));
    sums.forEach(MomentSums::finishStrata);
    return new ScoredEstimand(estimand, scoring, sums, new BitSet());
  }

  private static MomentSums[] summarise(Scoring scoring, Groups groups, Blocks blocks) {
    SamplingDesign design = scoring.model().design();
    Scorer scorer = scoring.scorer();
    UnitAccumulator[] units = new UnitAccumulator[groups.count()];
    Arrays.setAll(
        units, group -> new UnitAccumulator(scoring.readout(group), scoring.width(), design));
    scorer.scoreEach(
        blocks,
        (block, row, moments) ->
            units[groups.of(block, row)].add(block, row, moments, scorer.samplingWeight()));
    return Stream.of(units).map(UnitAccumulator::finish).toArray(MomentSums[]::new);
  }
}
