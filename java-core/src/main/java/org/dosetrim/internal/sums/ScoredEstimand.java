package org.dosetrim.internal.sums;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.dosetrim.internal.data.Blocks;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.data.Runner;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.SamplingDesign;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Means;

/**
 * An estimand, with its score summed over the subjects of each group.
 *
 * @param withoutThreshold the doses at which {@code trim} found no threshold
 */
public record ScoredEstimand(Estimand estimand, List<MomentSums> groups, BitSet withoutThreshold) {
  /** Makes the main pass, which scores every subject. */
  public static ScoredEstimand of(Runner runner, Estimand estimand) {
    SubjectScorer.Tables tables = SubjectScorer.Tables.of(estimand, estimand.score());
    int doses = estimand.doses().length;
    Groups groups = estimand.groups();
    long stride = MomentSums.stride(tables.score().moments(), doses);
    Pass<MomentSums[]> pass =
        tables.byUnit(
            "estimating",
            groups.with(Part.BOTH_MODELS),
            blocks -> summarise(tables, doses, groups, blocks),
            Pass.each(MomentSums::merge),
            groups.count() * stride * stride);
    return new ScoredEstimand(estimand, List.of(runner.run(pass)), new BitSet());
  }

  private static MomentSums[] summarise(
      SubjectScorer.Tables tables, int doses, Groups groups, Blocks blocks) {
    SamplingDesign design = tables.model().design();
    SubjectScorer scorer = new SubjectScorer(tables);
    UnitAccumulator[] units = new UnitAccumulator[groups.count()];
    Arrays.setAll(units, group -> new UnitAccumulator(tables.score(), doses, design));
    scorer.scoreEach(
        blocks,
        (block, row, moments) ->
            units[groups.of(block, row)].add(
                design.unit(block, row), moments, scorer.samplingWeight()));
    return Stream.of(units).map(UnitAccumulator::finish).toArray(MomentSums[]::new);
  }

  /** The sums of the group that a row of the table is in. */
  public MomentSums sums(int row) {
    return groups.get(row / estimand.thresholds().length);
  }

  /** The place of a row's dose among the doses. */
  public int dose(int row) {
    return row % estimand.thresholds().length;
  }

  public Means means(int row) {
    return sums(row).at(dose(row));
  }
}
