package org.dosetrim.internal.model;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.internal.data.DoseSpace;
import org.dosetrim.internal.data.Heap;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.data.Runner;

/** Finds the large heaps of each group: one pass for the candidates, and one to count them. */
final class HeapSearch {
  private HeapSearch() {}

  /** A summary of one group's doses. */
  private interface Summary<S> extends Serializable {
    void add(double dose);

    void merge(S other);
  }

  private interface Start<S> extends IntFunction<S>, Serializable {}

  /**
   * Misra and Gries's summary. With k counters it keeps every dose that more than 1 / (k + 1) of
   * the subjects have, however the rows were split, and some others.
   */
  private static final class Candidates implements Summary<Candidates> {
    private static final int COUNTERS = (int) Math.ceil(1 / Heap.LARGE);

    private final Map<Double, Long> counts = new HashMap<>();

    @Override
    public void add(double dose) {
      counts.merge(dose, 1L, Long::sum);
      // Cutting back only now and then costs less, and keeps the same doses.
      if (counts.size() > 4 * COUNTERS) {
        cutBack();
      }
    }

    @Override
    public void merge(Candidates other) {
      other.counts.forEach((dose, count) -> counts.merge(dose, count, Long::sum));
      cutBack();
    }

    Candidates cutBack() {
      long[] sorted = counts.values().stream().mapToLong(count -> count).sorted().toArray();
      long cut = sorted.length > COUNTERS ? sorted[sorted.length - COUNTERS - 1] : 0;
      counts.replaceAll((dose, count) -> count - cut);
      counts.values().removeIf(count -> count <= 0);
      return this;
    }
  }

  /** How often one dose occurs, and the nearest other dose on each side with its own count. */
  private static final class Tie implements Serializable {
    private final double dose;
    private final double[] distance = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
    private final long[] neighbours = new long[2];
    private long count;
    private long subjects;

    Tie(double dose) {
      this.dose = dose;
    }

    void add(double other) {
      subjects++;
      if (other == dose) {
        count++;
      } else {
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
      subjects += other.subjects;
      addNeighbour(0, other.distance[0], other.neighbours[0]);
      addNeighbour(1, other.distance[1], other.neighbours[1]);
      return this;
    }

    boolean isLargeHeap() {
      return count >= Heap.LARGE * subjects
          && Heap.standsOut(count, Math.max(neighbours[0], neighbours[1]), subjects);
    }
  }

  private static final class Ties implements Summary<Ties> {
    private final Tie[] each;

    Ties(double[] doses) {
      each = Arrays.stream(doses).mapToObj(Tie::new).toArray(Tie[]::new);
    }

    @Override
    public void add(double dose) {
      for (Tie tie : each) {
        tie.add(dose);
      }
    }

    @Override
    public void merge(Ties other) {
      Arrays.setAll(each, k -> each[k].merge(other.each[k]));
    }
  }

  /**
   * In order of dose within each group.
   *
   * @param subjects of all groups, for the heaps' shares
   */
  static List<Heap> find(Runner runner, Groups groups, long subjects) {
    double[][] candidates =
        inEachGroup(runner, groups, group -> new Candidates()).stream()
            .map(found -> found.cutBack().counts.keySet().stream().mapToDouble(dose -> dose))
            .map(doses -> doses.sorted().toArray())
            .toArray(double[][]::new);
    return inEachGroup(runner, groups, group -> new Ties(candidates[group])).stream()
        .flatMap(ties -> Stream.of(ties.each))
        .filter(Tie::isLargeHeap)
        .map(tie -> new Heap(tie.dose, tie.count / (double) subjects))
        .toList();
  }

  /** Summarises the doses that have a density and any weight. */
  private static <S extends Summary<S>> List<S> inEachGroup(
      Runner runner, Groups groups, Start<S> start) {
    Pass.Summarise<ArrayList<S>> summarise =
        blocks -> {
          ArrayList<S> summaries =
              new ArrayList<>(IntStream.range(0, groups.count()).mapToObj(start).toList());
          blocks.forEachRow(
              (block, row) -> {
                // Adding 0 makes -0 the same key as 0.
                double dose = block.get(Part.TREATMENT)[row] + 0.0;
                if (block.weight(row) > 0 && dose != DoseSpace.ZERO) {
                  summaries.get(groups.of(block, row)).add(dose);
                }
              });
          return summaries;
        };
    Pass.Merge<ArrayList<S>> merge =
        (left, right) -> {
          for (int group = 0; group < left.size(); group++) {
            left.get(group).merge(right.get(group));
          }
          return left;
        };
    return runner.run(new Pass<>("counting tied doses", groups.with(Part.DOSES), summarise, merge));
  }
}
