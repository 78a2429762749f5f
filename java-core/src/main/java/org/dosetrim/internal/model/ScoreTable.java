package org.dosetrim.internal.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import org.apache.commons.numbers.rootfinder.BrentSolver;
import org.dosetrim.internal.doses.DoseScores;
import org.dosetrim.internal.doses.Grid;

/**
 * A density of the form pi(a) = f(T(a)) T'(a), made into a table for one subject at a time. Its
 * nodes are the stored ones and enough more to follow T. Like any table it is linear in between,
 * and mu on the finer nodes is still the same function.
 */
record ScoreTable(Grid grid, Grid.Sites onStoredGrid, double[] scores, double[] slopes)
    implements Serializable {
  private static final double WIDEST_STEP = 0.1;
  private static final int MAX_STEPS_PER_CELL = 16;

  static ScoreTable of(Grid stored, DoseScores map) {
    double tie = 1e-9 * (stored.high() - stored.low());
    DoublePredicate apart =
        knot ->
            Math.min(
                    knot - stored.node(stored.cell(knot)),
                    stored.node(stored.cell(knot) + 1) - knot)
                > tie;
    double[] cuts =
        DoubleStream.concat(Arrays.stream(stored.nodes()), Arrays.stream(map.knots()).filter(apart))
            .sorted()
            .toArray();
    DoubleStream.Builder nodes = DoubleStream.builder().add(cuts[0]);
    for (int j = 1; j < cuts.length; j++) {
      double start = map.score(cuts[j - 1]);
      double rise = map.score(cuts[j]) - start;
      int steps = (int) Math.min(MAX_STEPS_PER_CELL, Math.ceil(rise / WIDEST_STEP - 1e-6));
      for (int step = 1; step < steps; step++) {
        double wanted = start + rise * step / steps;
        nodes.add(
            new BrentSolver(1e-15, 0, 0)
                .findRoot(dose -> map.score(dose) - wanted, cuts[j - 1], cuts[j]));
      }
      nodes.add(cuts[j]);
    }
    double[] doses = nodes.build().distinct().toArray();
    return new ScoreTable(
        new Grid(doses, Integer.MAX_VALUE, "nodes"),
        stored.sites(doses),
        Arrays.stream(doses).map(map::score).toArray(),
        Arrays.stream(doses).map(map::slope).toArray());
  }

  /** The density at each node, given the mean and 1 / sd of the subject's score. */
  void densities(ResidualDensity shape, double mean, double perSd, double[] out) {
    System.arraycopy(scores, 0, out, 0, scores.length);
    shape.toDensities(out, scores.length, mean, perSd);
    for (int node = 0; node < slopes.length; node++) {
      out[node] *= slopes[node];
    }
  }

  /** mu at each node, from the stored values that begin at an offset. */
  void mus(double[] stored, int offset, double[] out) {
    for (int node = 0; node < scores.length; node++) {
      out[node] = onStoredGrid.read(node, stored, offset);
    }
  }
}
