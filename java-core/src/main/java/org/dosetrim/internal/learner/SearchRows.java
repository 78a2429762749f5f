package org.dosetrim.internal.learner;

import java.util.Arrays;
import java.util.List;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.RowSets;
import org.dosetrim.internal.panel.Category;

/** The rows that the search reads, with their bins and their target. */
final class SearchRows {
  /**
   * The search reads this many times the square root of the rows. What it then misses is a steady
   * share of the standard error, while its time grows slowly.
   */
  private static final double PER_ROOT = 100;

  private static final int PER_LEVEL = 10;
  private static final int MAX_ROWS = 1 << 17;

  final Sample sample;
  final int count;
  final List<BinnedAxis> axes;
  final Residuals.Target target;

  /** By axis. */
  final char[][] bins;

  private final int[] which;
  private final double[][] columns;

  SearchRows(Sample sample, long seed) {
    this.sample = sample;
    axes = sample.axes();
    int levels =
        axes.stream().filter(BinnedAxis::hasLevels).mapToInt(a -> a.axis().bins()).max().orElse(0);
    double wanted = Math.max(PER_ROOT * Math.sqrt(sample.rows().length), PER_LEVEL * levels);
    which = RowSets.atMost(sample.rows(), (int) Math.min(MAX_ROWS, wanted), seed);
    count = which.length;
    bins = axes.stream().map(axis -> RowSets.pick(axis.bins(), which)).toArray(char[][]::new);
    columns = new double[sample.width()][];
    Category clusters = clusters();
    double[] y = TermBlock.gather(sample.y(), which, 0, count);
    // A few squared residuals would outweigh the rest. The root's log is half the variance's.
    Arrays.setAll(y, i -> sample.loss() == Loss.VARIANCE ? Math.sqrt(y[i]) : y[i]);
    target =
        new Residuals.Target(
            sample.loss(),
            y,
            TermBlock.gather(sample.weights(), which, 0, count),
            clusters == null ? null : clusters.codes(),
            clusters == null ? 0 : clusters.count());
  }

  /** Null for none. Groups that set the dose are clusters for a model of the dose. */
  private Category clusters() {
    char[] groups = sample.inputs().design().doseGroups();
    if (sample.inputs().clusters != null) {
      return Category.of(RowSets.pick(sample.inputs().clusters, which));
    }
    return groups == null || sample.doseColumns().length > 0
        ? null
        : Category.of(Matrices.vector(count, i -> groups[which[i]]));
  }

  /** The linear predictor of the mean. A rare event may have missed these rows. */
  double constant() {
    double mean = Matrices.dot(target.weights(), target.y()) / Matrices.sum(target.weights());
    return sample
        .loss()
        .link(sample.loss() == Loss.BINOMIAL ? Loss.clip(mean, 1e-9, 1 - 1e-9) : mean);
  }

  /** A misfit of this chi-square in both models would bias a trend by a quarter of its error. */
  double negligible() {
    return count / Math.sqrt(sample.rows().length) / 4;
  }

  /** A structure's parameters have taken this share of the noise out of its residuals. */
  double spent(Structure structure) {
    int ofNetwork = structure.network().units().length * structure.network().inputs().size();
    double ofTerms = structure.terms().stream().mapToDouble(Term::freedom).sum();
    return Math.min(1, (structure.lines().size() + ofTerms + ofNetwork) / count);
  }

  /** Whether an axis is a covariate that has an order. */
  boolean isNumber(int axis) {
    return axes.get(axis).axis().ordered() && !axes.get(axis).ofDose();
  }

  double[] values(Term term) {
    return term.values(bins, count);
  }

  /** The shapes of an axis that, times a parent, could replace some values in a fit. */
  Shapes shapes(int index, Residuals fit, double[] parent, double[] replaced, double noise) {
    sample.checkRunning();
    BinnedAxis axis = axes.get(index);
    return new Shapes(axis, fit.binned(bins[index], axis.z(), parent, replaced, noise));
  }

  /** Standardised and clipped. */
  double[] column(int column) {
    if (columns[column] == null) {
      columns[column] = TermBlock.clipped(TermBlock.gather(sample.z()[column], which, 0, count));
    }
    return columns[column];
  }
}
