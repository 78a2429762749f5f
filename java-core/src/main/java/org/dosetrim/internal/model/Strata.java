package org.dosetrim.internal.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Blocks;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.passes.RowSource;
import org.dosetrim.internal.passes.Runner;
import org.dosetrim.internal.text.Limits;
import org.dosetrim.internal.text.Text;

/**
 * The strata of a sample, in the order of their labels.
 *
 * @param lone how many have one unit, and some weight in it
 */
// A pass's summary must be serialisable, which a Map need not be.
@SuppressWarnings("NonApiType")
public record Strata(long[] labels, List<Stratum> all, long lone) implements Serializable {
  static final Strata NONE = new Strata(new long[0], List.of(), 0);

  /**
   * What the rows of one stratum show: their units, their weight, and the sizes that they state.
   */
  private static final class Count implements Serializable {
    private long units;
    private double weight;
    private final MeanVariance stated = new MeanVariance();

    Count merge(Count other) {
      units += other.units;
      weight += other.weight;
      stated.merge(other.stated);
      return this;
    }

    long size() {
      if (stated.count() == 0) {
        return units;
      }
      if (stated.min() != stated.max() || stated.min() < units || stated.min() % 1 != 0) {
        throw Text.error(
            "`stratum_size` runs from %s to %s in a stratum that has %s. It must be one whole number in each stratum, and at least that.",
            stated.min(), stated.max(), Text.count(units, "sampled unit"));
      }
      return (long) stated.min();
    }
  }

  static Strata of(Runner runner) {
    Pass<TreeMap<Long, Count>> pass =
        new Pass<>(
            "counting the strata",
            Set.of(Part.WEIGHTS, Part.STRATUM_SIZE),
            Strata::count,
            Strata::merge);
    TreeMap<Long, Count> counts = runner.run(pass.overUnits(runner.layout()));
    if (counts.size() > Limits.STRATA) {
      throw Text.error(
          "`strata` has more than %s strata, which is the limit. Merge some.", Limits.STRATA);
    }
    List<Stratum> all =
        counts.entrySet().stream()
            .map(each -> new Stratum(each.getKey(), each.getValue().size()))
            .toList();
    List<Count> weighted = counts.values().stream().filter(count -> count.weight > 0).toList();
    long lone = weighted.stream().filter(count -> count.size() == 1).count();
    if (lone == weighted.size()) {
      throw Text.error(
          "Every stratum of `strata` has only one %s, so there is no variance within strata. Merge them, or leave `strata` out.",
          runner.layout().has(Part.CLUSTER) ? "cluster" : "subject");
    }
    return new Strata(all.stream().mapToLong(Stratum::label).toArray(), all, lone);
  }

  private static TreeMap<Long, Count> count(Blocks blocks) {
    TreeMap<Long, Count> counts = new TreeMap<>();
    long[] lastUnit = {RowSource.NO_IDENTIFIER};
    blocks.forEachRow(
        (block, row) -> {
          if (counts.size() > Limits.STRATA) {
            return;
          }
          Count count =
              counts.computeIfAbsent(block.identifiers.get(Part.STRATA)[row], label -> new Count());
          long unit = SamplingDesign.unit(block, row);
          count.units += count.units == 0 || unit != lastUnit[0] ? 1 : 0;
          lastUnit[0] = unit;
          count.weight += block.weight(row);
          if (block.get(Part.STRATUM_SIZE) != null) {
            count.stated.add(block.get(Part.STRATUM_SIZE)[row], 1);
          }
        });
    return counts;
  }

  private static TreeMap<Long, Count> merge(TreeMap<Long, Count> left, TreeMap<Long, Count> right) {
    if (left.size() <= Limits.STRATA) {
      right.forEach((label, count) -> left.merge(label, count, Count::merge));
    }
    return left;
  }

  public int count() {
    return labels.length;
  }

  Stratum of(Block block, int row) {
    return labels.length == 0
        ? Stratum.NONE
        : all.get(Arrays.binarySearch(labels, block.identifiers.get(Part.STRATA)[row]));
  }
}
