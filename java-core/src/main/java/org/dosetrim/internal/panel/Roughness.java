package org.dosetrim.internal.panel;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.MeanVariance;

/**
 * Tests whether the levels of an ordered category differ from their neighbours by more than chance.
 */
public final class Roughness {
  /**
   * In standard deviations, for values and for each level's departure. So one step counts for
   * little.
   */
  private static final double CLIPPED = 3;

  /** How many standard errors the mean square must lie above 1. */
  private static final double CLEAR = 4;

  /** The variance of one squared departure, with its covariances with those beside it. */
  private static final double VARIANCE = 3.9;

  /** The least share of a column's variance that its jumps must hold to matter. */
  private static final double LEAST_SHARE = 0.02;

  private final Category levels;

  /** What counts as one observation: a row, or a level's rows in one cluster. */
  private final Category cells;

  private final double[] places;

  /**
   * Takes the levels and where they lie.
   *
   * @param clusters null where there are none
   * @param places increasing, for every level but one of missing values
   */
  public Roughness(Category levels, Category clusters, double[] places) {
    this.levels = levels;
    this.places = places;
    cells =
        clusters == null
            ? Category.of(Matrices.vector(levels.codes().length, row -> row))
            : levels.by(clusters);
  }

  /** Missing values are left out. */
  public boolean isClear(double[] column) {
    MeanVariance all = MeanVariance.of(Arrays.stream(column).filter(Double::isFinite).toArray());
    double[] seen = cells.sums(row -> Double.isNaN(column[row]) ? 0 : 1);
    double[] sums =
        cells.sums(
            row ->
                Double.isNaN(column[row])
                    ? 0
                    : Math.max(-CLIPPED, Math.min(CLIPPED, (column[row] - all.mean()) / all.sd())));
    MeanVariance[] byLevel =
        Stream.generate(MeanVariance::new).limit(levels.count()).toArray(MeanVariance[]::new);
    for (int row = 0; row < column.length; row++) {
      int cell = cells.codes()[row];
      byLevel[levels.codes()[row]].add(sums[cell] / seen[cell], Math.signum(seen[cell]));
      seen[cell] = 0;
    }
    int[] held =
        IntStream.range(0, places.length).filter(level -> byLevel[level].count() > 0).toArray();
    long freedom = Arrays.stream(held).mapToLong(level -> byLevel[level].count() - 1).sum();
    double noise =
        Arrays.stream(held)
                .mapToDouble(level -> byLevel[level].variance() * byLevel[level].count())
                .sum()
            / freedom;
    MeanVariance squares = new MeanVariance();
    MeanVariance beyondNoise = new MeanVariance();
    for (int k = 1; k < held.length - 1; k++) {
      double along =
          (places[held[k]] - places[held[k - 1]]) / (places[held[k + 1]] - places[held[k - 1]]);
      double[] factors = {along - 1, 1, -along};
      double departure = 0;
      double variance = 0;
      for (int i = 0; i < factors.length; i++) {
        MeanVariance level = byLevel[held[k - 1 + i]];
        departure += factors[i] * level.mean();
        variance += factors[i] * factors[i] * noise / level.count();
      }
      squares.add(Math.min(CLIPPED * CLIPPED, departure * departure / variance), 1);
      beyondNoise.add(
          (departure * departure - variance) / Matrices.dot(factors, factors), 1 / variance);
    }
    return squares.mean() > 1 + CLEAR * Math.sqrt(VARIANCE / squares.count() + 2.0 / freedom)
        && beyondNoise.mean() > LEAST_SHARE;
  }
}
