package org.dosetrim.internal.spline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.dosetrim.internal.levels.DoseCells.Cell;
import org.dosetrim.internal.levels.Levels;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.Normal;

/**
 * A place where the levels leave every smooth curve: a step between two, or one that stands apart
 * from both its neighbours. The outcome is higher by {@code size} from one dose to another.
 *
 * @param near the working dose by which to name it
 * @param evidence twice the gain in log likelihood, with the bandwidth free both with and without
 *     it
 */
record Jump(double from, double to, double near, double size, double evidence) {
  /** How often noise alone may pass for a jump, anywhere in a table. */
  private static final double ALPHA = 0.1;

  /** One wild outcome can seem a jump to the working variances, but not to its own. */
  private static final double LEAST_STANDARD_ERRORS = 2.5;

  /** Those that a table shows, with the clearest first. */
  static List<Jump> find(LevelTable table, Levels levels) {
    List<Jump> possible = new ArrayList<>();
    for (int i = 0; table.spline != null && i < table.fitted.length; i++) {
      Cell level = levels.get(table.fitted[i]);
      possible.add(new Jump(level.low(), level.high(), level.mean(), 0, 0));
      if (i > 0) {
        double between = (levels.get(table.fitted[i - 1]).high() + level.low()) / 2;
        possible.add(new Jump(between, Double.POSITIVE_INFINITY, between, 0, 0));
      }
    }
    if (possible.isEmpty()) {
      return possible;
    }
    Search search = new Search(table, levels);
    double critical = Math.pow(Normal.critical(ALPHA / possible.size()), 2);
    return possible.stream()
        .flatMap(jump -> search.measure(jump, critical).stream())
        .sorted(Comparator.comparingDouble(jump -> -jump.evidence))
        .toList();
  }

  /** What it adds at a working dose. */
  double at(double dose) {
    return dose >= from && dose <= to ? size : 0;
  }

  /** What it adds at each level. */
  double[] atLevels(Levels levels) {
    return Matrices.vector(levels.count(), j -> j < levels.onAxis() ? at(levels.get(j).mean()) : 0);
  }

  private Jump sized(double newSize, double newEvidence) {
    return new Jump(from, to, near, newSize, newEvidence);
  }

  /** A table's likelihood at each bandwidth, with and without one free jump. */
  private static final class Search {
    private final LevelTable table;
    private final Levels levels;
    private final SmoothingSpline spline;
    private final double[] contrasts;
    private final double[] taus;
    private final double[] shortfalls;

    Search(LevelTable table, Levels levels) {
      this.table = table;
      this.levels = levels;
      spline = table.spline;
      contrasts = spline.contrasts(table.ofFitted(table.entries));
      taus = Arrays.stream(BandwidthPosterior.GRID).map(spline::tau).toArray();
      double[] logs =
          Arrays.stream(taus).map(tau -> spline.logLikelihood(contrasts, tau)).toArray();
      double best = Arrays.stream(logs).max().orElseThrow();
      shortfalls = Arrays.stream(logs).map(log -> 2 * (best - log)).toArray();
    }

    Optional<Jump> measure(Jump place, double critical) {
      double[] shape = spline.contrasts(table.ofFitted(place.sized(1, 0).atLevels(levels)));
      // A step between two pieces is free already.
      if (Matrices.dot(shape, shape) < 1e-12 / Arrays.stream(table.variances).min().orElseThrow()) {
        return Optional.empty();
      }
      Jump best = place;
      double[] weights = null;
      for (int k = 0; k < taus.length; k++) {
        double[] weighted = spline.weighted(shape, taus[k]);
        double information = Matrices.dot(weighted, shape);
        double size = Matrices.dot(weighted, contrasts) / information;
        double evidence = size * size * information - shortfalls[k];
        if (evidence > Math.max(critical, best.evidence)) {
          best = place.sized(size, evidence);
          weights = Arrays.stream(weighted).map(each -> each / information).toArray();
        }
      }
      boolean clear =
          weights != null
              && Math.abs(best.size)
                  > LEAST_STANDARD_ERRORS
                      * Math.sqrt(table.variance(table.onLevels(spline.onEntries(weights))));
      return clear ? Optional.of(best) : Optional.empty();
    }
  }
}
