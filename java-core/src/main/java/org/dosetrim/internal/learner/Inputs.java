package org.dosetrim.internal.learner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.dosetrim.internal.math.RowSets;
import org.dosetrim.internal.panel.Category;

/**
 * The columns that learners get: the covariates, and then the dose's. The default learner
 * standardises and bins them once, for every step and fold. No target plays a part in that.
 */
public final class Inputs {
  /**
   * Each column's scale and its standardised values, and the axes that the columns make.
   *
   * @param doseGroups null, or groups of rows that share a covariate's value and with it their dose
   */
  record Design(Scale[] scales, float[][] z, List<BinnedAxis> axes, char[] doseGroups) {}

  private static final int MAX_SORTED = 200_000;

  /** The quantiles of one number, and roughly those of all the columns together. */
  private static final int MIN_QUANTILES = 128;

  private static final int MAX_QUANTILES = 2048;
  private static final int ALL_QUANTILES = 12_800;

  /** Likewise the probes, whose every pair is tested. */
  private static final int MAX_PROBES = 6;

  private static final int ALL_PROBES = 60;

  public final List<String> names;
  public final List<double[]> columns;
  public final int covariates;

  /** Null without clusters. */
  public final double[] clusters;

  final Workers workers;

  /** What the fits of the dose found, by the seed of their draw and fold. */
  final Map<Long, List<Structure>> ofDose = new ConcurrentHashMap<>();

  /** Null, or where subjects have several rows, the first of each. */
  BitSet firstRows;

  /** The columns that only the blend gets. */
  final BitSet unsearched = new BitSet();

  private final int[] weighted;
  private Design design;

  /** Rows of no weight have no say in the scales. */
  public Inputs(
      List<String> names,
      List<double[]> columns,
      int covariates,
      double[] weights,
      double[] clusters,
      Workers workers) {
    this.names = names;
    this.columns = columns;
    this.covariates = covariates;
    weighted = RowSets.where(weights.length, row -> weights[row] > 0);
    this.clusters = clusters;
    this.workers = workers;
  }

  /** Says whose each row is, where subjects have a run of rows each. */
  public Inputs ofSubjects(int[] subjects) {
    firstRows = new BitSet();
    Arrays.stream(
            RowSets.where(subjects.length, row -> row == 0 || subjects[row] != subjects[row - 1]))
        .forEach(firstRows::set);
    return this;
  }

  /** Keeps some columns from the search. */
  public Inputs hiding(Set<String> hidden) {
    hidden.forEach(name -> unsearched.set(names.indexOf(name)));
    return this;
  }

  /** Makes the design, with every thread's help. It must come before any fit that reads it. */
  public void prepare() {
    if (design != null) {
      return;
    }
    double[][] given = columns.toArray(double[][]::new);
    int[] drawn = RowSets.atMost(weighted, MAX_SORTED, 0);
    int quantiles =
        Math.max(
            MIN_QUANTILES,
            Math.min(
                Math.min(MAX_QUANTILES, drawn.length / 2),
                ALL_QUANTILES * (1 + drawn.length / 5000) / Math.max(1, given.length)));
    float[][] z = new float[given.length][];
    Scale[] scales = new Scale[given.length];
    List<Axis> numbers =
        workers.map(
            given.length,
            column -> {
              double[] sorted = RowSets.pick(given[column], drawn);
              Arrays.sort(sorted);
              scales[column] = Scale.of(given[column], weighted, sorted);
              z[column] = scales[column].standardise(given[column]);
              return Axis.ofNumber(column, sorted, scales[column], quantiles, column >= covariates);
            });
    List<Axis> axes =
        withCategories(
            numbers.stream().filter(each -> !unsearched.get(each.columns()[0])).toList());
    int probes = Math.max(1, Math.min(MAX_PROBES, ALL_PROBES / Math.max(1, axes.size())));
    int[] units = clusters == null ? null : Category.of(clusters).codes();
    List<BinnedAxis> binned =
        workers.map(axes.size(), k -> BinnedAxis.of(axes.get(k), given, drawn, units, probes));
    // An effect for each of the groups that set the dose would leave nothing to compare.
    List<BinnedAxis> setting =
        binned.stream().filter(each -> each.sets(binned.get(binned.size() - 1), drawn)).toList();
    design =
        new Design(
            scales,
            z,
            binned.stream()
                .map(each -> setting.contains(each) ? each.withoutLevels() : each)
                .toList(),
            setting.stream()
                .filter(each -> each.axis().bins() >= Category.MANY_LEVELS)
                .max(Comparator.comparingInt(each -> each.axis().bins()))
                .map(BinnedAxis::bins)
                .orElse(null));
  }

  /**
   * Neighbouring columns of two values, whose higher ones never meet in a row, are the levels of
   * one category, whoever made them. Constants are left out.
   */
  private List<Axis> withCategories(List<Axis> numbers) {
    List<Axis> axes = new ArrayList<>();
    List<Axis> run = new ArrayList<>();
    BitSet marked = new BitSet();
    for (Axis number : numbers) {
      int column = number.columns()[0];
      BitSet own = new BitSet();
      if (number.bins() == 2) {
        double[] values = columns.get(column);
        Arrays.stream(weighted).filter(row -> values[row] > number.cuts()[0]).forEach(own::set);
      }
      if (number.bins() > 2 || column == covariates || own.intersects(marked)) {
        close(run, axes);
        marked.clear();
      }
      marked.or(own);
      if (number.bins() > 1) {
        (number.bins() == 2 ? run : axes).add(number);
      }
    }
    close(run, axes);
    return axes;
  }

  private static void close(List<Axis> run, List<Axis> axes) {
    if (run.size() > 1) {
      axes.add(
          new Axis(
              run.stream().mapToInt(level -> level.columns()[0]).toArray(),
              run.stream().mapToDouble(level -> level.cuts()[0]).toArray(),
              null,
              true,
              run.get(0).ofDose()));
    } else {
      axes.addAll(run);
    }
    run.clear();
  }

  Design design() {
    return design;
  }
}
