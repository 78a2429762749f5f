package org.dosetrim.internal.data;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.dosetrim.internal.text.Text;

/**
 * A working dose, of those with a density, that many subjects share, such as zero.
 *
 * @param share of the subjects who have any weight
 */
public record Heap(double dose, double share) implements Serializable {
  /** A heap with this share of the subjects is large enough to distort the estimates near it. */
  public static final double LARGE = 0.05;

  /** How often one dose occurs, and the nearest other dose on each side with its own count. */
  private static final class Tie implements Serializable {
    private final double dose;
    private final double[] distance = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
    private final long[] neighbours = new long[2];
    private long count;

    Tie(double dose) {
      this.dose = dose;
    }

    void add(double other) {
      if (other == dose) {
        count++;
      } else if (other != DoseSpace.ZERO) {
        addNeighbour(other < dose ? 0 : 1, Math.abs(other - dose), 1);
      }
    }

    private void addNeighbour(int side, double away, long rows) {
      if (away <= distance[side]) {
        neighbours[side] = rows + (away == distance[side] ? neighbours[side] : 0);
        distance[side] = away;
      }
    }

    Tie merge(Tie other) {
      count += other.count;
      addNeighbour(0, other.distance[0], other.neighbours[0]);
      addNeighbour(1, other.distance[1], other.neighbours[1]);
      return this;
    }
  }

  /**
   * Whether tied doses are a heap. Rounding makes ties too, but leaves neighbouring values about as
   * common. So a heap is three times as common as either neighbour, or holds a quarter of all.
   */
  public static boolean standsOut(long count, long commonerNeighbour, long subjects) {
    return count >= 10 && (count >= 3 * commonerNeighbour || 4 * count >= subjects);
  }

  /** The large heaps. Each must be one of the quantiles that lie {@link #LARGE} apart. */
  public static List<Heap> findLarge(Runner runner, DataSummary summary) {
    long subjects = summary.doses.count();
    if (summary.maxTies() < Math.max(10, LARGE * subjects)) {
      return List.of();
    }
    double[] ranks =
        DoubleStream.iterate(LARGE / 2, share -> share < 1, share -> share + LARGE)
            .map(share -> Math.ceil(share * subjects))
            .toArray();
    double[] candidates =
        Arrays.stream(DoseQuantiles.atRanks(runner, summary.doses, ranks)).distinct().toArray();
    Pass.Summarise<Tie[]> summarise =
        blocks -> {
          Tie[] ties = Arrays.stream(candidates).mapToObj(Tie::new).toArray(Tie[]::new);
          blocks.forEachRow(
              (block, row) -> {
                for (int k = 0; block.weight(row) > 0 && k < ties.length; k++) {
                  ties[k].add(block.get(Part.TREATMENT)[row]);
                }
              });
          return ties;
        };
    return Stream.of(
            runner.run(
                new Pass<>("counting tied doses", Part.DOSES, summarise, Pass.each(Tie::merge))))
        .filter(tie -> tie.count >= LARGE * subjects)
        .filter(
            tie -> standsOut(tie.count, Math.max(tie.neighbours[0], tie.neighbours[1]), subjects))
        .map(tie -> new Heap(tie.dose, tie.count / (double) subjects))
        .toList();
  }

  /** Such as "38% of the doses are tied at 0". */
  public static String describe(List<Heap> heaps, DoubleUnaryOperator toUser) {
    return Text.fill(
        "%s of the doses are tied at %s",
        Text.percent(heaps.stream().mapToDouble(Heap::share).sum()),
        heaps.stream().map(heap -> Text.number(toUser.applyAsDouble(heap.dose))).toList());
  }
}
