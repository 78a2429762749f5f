package org.dosetrim.internal.crossfit;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.dosetrim.InputException;
import org.dosetrim.internal.learner.Cells;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.RowSets;
import org.dosetrim.internal.panel.Category;
import org.dosetrim.internal.text.Limits;
import org.dosetrim.internal.text.Text;

/**
 * Each row's fold, counted from 0. A cluster is never split, and each stratum and each kind of row
 * is spread evenly.
 *
 * @param inner a second, finer split, on which the default learner chooses its shares
 */
public record Folds(int count, int[] outer, int[] inner) {

  private static final int MIN_TRAINING_ROWS = 10;

  /** One split for each repeat. The first is the same however many there are. */
  static List<Folds> draw(Frame frame, int[] kinds, CrossFitOptions options) {
    if (options.repeats() > 1 && frame.fold() != null) {
      throw new InputException(
          "`repeats` draws the folds anew, but `folds` gives them. Give a number of folds, or one repeat.");
    }
    long later = new SplitMix64(options.seed()).nextLong();
    return IntStream.range(0, options.repeats())
        .mapToObj(
            draw ->
                assign(frame, kinds, options.folds(), draw == 0 ? options.seed() : later + draw))
        .toList();
  }

  /**
   * Deals the clusters, or the rows, out in turn.
   *
   * @param kinds a small number for each row
   */
  private static Folds assign(Frame frame, int[] kinds, int wanted, long seed) {
    int[] unitOf =
        frame.cluster() == null
            ? IntStream.range(0, frame.rows()).toArray()
            : byFirstAppearance(frame.cluster().values());
    int[] units = shuffledUnits(unitOf, kinds, seed);
    if (frame.strata() != null) {
      int[] strata = Category.of(frame.strata().values()).codes();
      int[] stratumOf = new int[units.length];
      IntStream.range(0, unitOf.length).forEach(row -> stratumOf[unitOf[row]] = strata[row]);
      sortBy(units, unit -> stratumOf[unit]);
    }
    int count = frame.fold() == null ? wanted : frame.fold().distinct().length;
    checkCount(count, frame, units.length);
    int[] outer = new int[units.length];
    if (frame.fold() == null) {
      IntStream.range(0, units.length).forEach(place -> outer[units[place]] = place % count);
    } else {
      adoptGiven(frame, unitOf, outer);
    }
    sortBy(units, unit -> outer[unit]);
    int[] inner = new int[units.length];
    IntStream.range(0, units.length).forEach(place -> inner[units[place]] = place % Cells.INNER);
    return new Folds(
        count,
        Arrays.stream(unitOf).map(unit -> outer[unit]).toArray(),
        Arrays.stream(unitOf).map(unit -> inner[unit]).toArray());
  }

  private static int[] byFirstAppearance(double[] values) {
    Map<Double, Integer> codes = new HashMap<>();
    return Arrays.stream(values)
        .mapToInt(value -> codes.computeIfAbsent(value, unseen -> codes.size()))
        .toArray();
  }

  /** In random order within groups of the same rarest kind and size. */
  private static int[] shuffledUnits(int[] unitOf, int[] kinds, long seed) {
    int[] kindSizes = new int[Arrays.stream(kinds).max().orElseThrow() + 1];
    Arrays.stream(kinds).forEach(kind -> kindSizes[kind]++);
    int[] sizes = new int[Arrays.stream(unitOf).max().orElseThrow() + 1];
    int[] rarest = new int[sizes.length];
    for (int row = 0; row < unitOf.length; row++) {
      int unit = unitOf[row];
      if (sizes[unit]++ == 0 || kindSizes[kinds[row]] < kindSizes[rarest[unit]]) {
        rarest[unit] = kinds[row];
      }
    }
    int[] units = RowSets.all(sizes.length);
    PermutationSampler.shuffle(new SplitMix64(seed), units);
    sortBy(units, unit -> unitOf.length - sizes[unit]);
    sortBy(units, unit -> rarest[unit]);
    return units;
  }

  /** A counting sort, which keeps the order of equal keys. */
  private static void sortBy(int[] units, IntUnaryOperator key) {
    int[] starts = new int[Arrays.stream(units).map(key).max().orElseThrow() + 2];
    for (int unit : units) {
      starts[key.applyAsInt(unit) + 1]++;
    }
    for (int k = 1; k < starts.length; k++) {
      starts[k] += starts[k - 1];
    }
    for (int unit : units.clone()) {
      units[starts[key.applyAsInt(unit)]++] = unit;
    }
  }

  private static void adoptGiven(Frame frame, int[] unitOf, int[] outer) {
    int[] given = Variable.ranks(frame.fold().values());
    Arrays.fill(outer, -1);
    for (int row = 0; row < given.length; row++) {
      if (outer[unitOf[row]] >= 0 && outer[unitOf[row]] != given[row]) {
        throw Text.error(
            "`folds` splits a cluster of column '%s'. Keep each cluster in one fold, or give a number of folds.",
            frame.cluster().name());
      }
      outer[unitOf[row]] = given[row];
    }
  }

  private static void checkCount(int count, Frame frame, int units) {
    if (count < 2) {
      throw new InputException(
          "`folds` gives " + Text.count(count, "fold") + ", but cross-fitting needs at least 2.");
    }
    Limits.check("folds", count, Limits.KERNEL_FOLDS, "folds");
    if (frame.rows() < 2 * count || units < count) {
      String found =
          frame.rows() < 2 * count ? Text.count(frame.rows(), "row") : Text.count(units, "cluster");
      throw Text.error(
          "`data` has %s, too few for %s `folds`. Use fewer folds or more data.", found, count);
    }
  }

  /** Refuses a split that leaves a learner too few rows. */
  void checkTraining(Step step) {
    long[] sizes = new long[count];
    IntStream.range(0, step.weights().length)
        .filter(row -> step.weights()[row] > 0)
        .forEach(row -> sizes[outer[row / step.rowsEach()]]++);
    long least = Arrays.stream(sizes).sum() - Arrays.stream(sizes).max().orElseThrow();
    if (least < MIN_TRAINING_ROWS) {
      throw Text.error(
          "`data` has too few rows for these `folds`: a learner would see only %s, and needs %s. That is the `%s_learner`. Use more data.",
          least, MIN_TRAINING_ROWS, step.learner());
    }
  }

  /** Whether the rows that meet a condition all lie in one fold, whose learners then see none. */
  public boolean confines(IntPredicate condition) {
    return IntStream.range(0, outer.length)
            .filter(condition)
            .map(row -> outer[row])
            .distinct()
            .limit(2)
            .count()
        < 2;
  }

  /** As users and the wrappers number them. */
  public double[] countedFromOne() {
    return Matrices.vector(outer.length, row -> outer[row] + 1);
  }
}
