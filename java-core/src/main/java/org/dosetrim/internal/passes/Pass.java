package org.dosetrim.internal.passes;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Function;

/**
 * One sweep over the rows that leaves a small summary. Any split of the rows gives the same summary
 * up to rounding, so threads, files and Spark share this code. Whatever its functions capture must
 * be serialisable.
 *
 * @param activity what a progress bar calls it
 * @param parts those that it reads, where they are present
 * @param wholeUnits whether the rows of a cluster must arrive together, in one summary. With
 *     strata, each summary then gets one stretch of the rows as they are when sorted by stratum
 * @param summarySize roughly how many numbers a summary holds, when that is enough to matter
 * @param workspaceSize how many more a thread holds while it summarises, likewise
 */
public record Pass<S extends Serializable>(
    String activity,
    Set<Part> parts,
    Summarise<S> summarise,
    Merge<S> merge,
    boolean wholeUnits,
    long summarySize,
    long workspaceSize)
    implements Serializable {

  /** Gives the summary of some rows. */
  public interface Summarise<S> extends Function<Blocks, S>, Serializable {}

  /** Gives the summary of two sets of rows. It may reuse either argument. */
  public interface Merge<S> extends BinaryOperator<S>, Serializable {}

  public Pass(String activity, Set<Part> parts, Summarise<S> summarise, Merge<S> merge) {
    this(activity, parts, summarise, merge, false, 0, 0);
  }

  /**
   * The same with the units' labels among its parts, and their rows together where there are any.
   */
  public Pass<S> overUnits(Layout layout) {
    Set<Part> all = Part.with(parts, Part.UNITS.toArray(Part[]::new));
    boolean together = Part.UNITS.stream().anyMatch(layout::has);
    return new Pass<>(activity, all, summarise, merge, together, summarySize, workspaceSize);
  }

  public Pass<S> sized(long summary, long workspace) {
    return new Pass<>(activity, parts, summarise, merge, wholeUnits, summary, workspace);
  }

  Pass<S> summarising(Summarise<S> other) {
    return new Pass<>(activity, parts, other, merge, wholeUnits, summarySize, workspaceSize);
  }

  /** Merges two arrays of summaries, element by element. */
  public static <T> Merge<T[]> each(Merge<T> merge) {
    return (left, right) -> {
      Arrays.setAll(left, i -> merge.apply(left[i], right[i]));
      return left;
    };
  }

  /** Adds the second array to the first, and returns the first. */
  public static double[] add(double[] sums, double[] more) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += more[i];
    }
    return sums;
  }

  /** The same for each row of two matrices. */
  public static double[][] addRows(double[][] sums, double[][] more) {
    for (int i = 0; i < sums.length; i++) {
      add(sums[i], more[i]);
    }
    return sums;
  }
}
