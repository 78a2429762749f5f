package org.dosetrim.internal.panel;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dosetrim.internal.math.Matrices;

/**
 * Rows sorted into levels, such as the units of a panel.
 *
 * @param codes each row's level, counted from 0 in the order of the values
 * @param sizes each level's rows
 */
public record Category(int[] codes, int[] sizes) {
  /** With fewer levels than this, even small ones leave little confounding. */
  public static final int MANY_LEVELS = 20;

  /** About how many rows of a level most learners need to adjust for it, and the default one. */
  private static final int FEW_ROWS = 15;

  private static final int FEWEST_ROWS = 5;

  /** The share of the rows whose level may be absent from their learner's training rows. */
  private static final double MOST_UNSEEN = 0.15;

  /** The chance that two clusters share one of five folds. */
  private static final double SAME_FOLD = 0.2;

  /** Missing values are one more level. */
  public static Category of(double[] values) {
    boolean small =
        Arrays.stream(values)
            .allMatch(value -> value == (int) value && value >= 0 && value <= 4.0 * values.length);
    return small ? counted(values) : sorted(values);
  }

  /** Codes are the usual case, and need no sort. */
  private static Category counted(double[] values) {
    int[] counts = new int[(int) Arrays.stream(values).max().orElse(0) + 1];
    Arrays.stream(values).forEach(value -> counts[(int) value]++);
    int[] levels = new int[counts.length];
    for (int value = 1; value < counts.length; value++) {
      levels[value] = levels[value - 1] + Math.min(1, counts[value - 1]);
    }
    return new Category(
        Arrays.stream(values).mapToInt(value -> levels[(int) value]).toArray(),
        Arrays.stream(counts).filter(count -> count > 0).toArray());
  }

  private static Category sorted(double[] values) {
    double[] distinct = Arrays.stream(values).map(value -> value + 0.0).sorted().toArray();
    int count = 0;
    for (int i = 0; i < distinct.length; i++) {
      if (i == 0 || Double.compare(distinct[i], distinct[count - 1]) != 0) {
        distinct[count++] = distinct[i];
      }
    }
    int[] codes = new int[values.length];
    int[] sizes = new int[count];
    for (int row = 0; row < codes.length; row++) {
      codes[row] = Arrays.binarySearch(distinct, 0, count, values[row] + 0.0);
      sizes[codes[row]]++;
    }
    return new Category(codes, sizes);
  }

  public int count() {
    return sizes.length;
  }

  /** Each level split by the other's. */
  public Category by(Category other) {
    return of(
        Matrices.vector(
            codes.length, row -> (double) codes[row] * other.count() + other.codes[row]));
  }

  public double[] asNumbers() {
    return Arrays.stream(codes).asDoubleStream().toArray();
  }

  /** Whether each level lies within one of the other's. */
  public boolean liesWithin(Category other) {
    int[] met = new int[count()];
    IntStream.range(0, codes.length).forEach(row -> met[codes[row]] = other.codes[row]);
    return IntStream.range(0, codes.length).allMatch(row -> met[codes[row]] == other.codes[row]);
  }

  /** For each level, how many of the other's it meets. */
  public int[] spans(Category other) {
    int[] cells = by(other).codes;
    int[] spans = new int[count()];
    BitSet seen = new BitSet();
    for (int row = 0; row < codes.length; row++) {
      spans[codes[row]] += seen.get(cells[row]) ? 0 : 1;
      seen.set(cells[row]);
    }
    return spans;
  }

  /** Each level's sum of some values. */
  public double[] sums(IntToDoubleFunction value) {
    double[] sums = new double[count()];
    for (int row = 0; row < codes.length; row++) {
      sums[codes[row]] += value.applyAsDouble(row);
    }
    return sums;
  }

  /** The sum of the squares of the levels' sums. */
  public double squaredSums(double[] values) {
    double[] sums = sums(row -> values[row]);
    return Matrices.dot(sums, sums);
  }

  /**
   * The standard error of a sum of scores in these clusters, as all the data would give it. The
   * rows outside a sample lessen the noise of subjects, but not that of clusters.
   *
   * @param share the share of the data's rows that these are
   */
  public double errorOfSum(double[] scores, double share) {
    double ofSubjects = Matrices.dot(scores, scores);
    return Math.sqrt(share * ofSubjects + Math.max(0, squaredSums(scores) - ofSubjects));
  }

  /** The share of the rows that are not alone in their level. */
  public double shareRepeated() {
    return 1 - (double) Arrays.stream(sizes).filter(size -> size == 1).count() / codes.length;
  }

  /**
   * Whether its levels are so many and so small that a fixed effect adjusts better than a learner.
   */
  public boolean suitsFixedEffects() {
    return count() >= MANY_LEVELS && codes.length <= (long) FEW_ROWS * count();
  }

  /** Whether even the default learner would miss too many of its levels. */
  public boolean tooSmallToLearn() {
    return count() >= MANY_LEVELS && codes.length < (long) FEWEST_ROWS * count();
  }

  /**
   * Whether folds that keep clusters whole would hide its levels from the learners.
   *
   * @param clusters null where there are none
   */
  public boolean hiddenByFolds(Category clusters) {
    if (clusters == null || count() < 2) {
      return false;
    }
    int[] spans = spans(clusters);
    return IntStream.range(0, count())
            .mapToDouble(level -> sizes[level] * Math.pow(SAME_FOLD, spans[level] - 1))
            .sum()
        > MOST_UNSEEN * codes.length;
  }
}
