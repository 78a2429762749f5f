package org.dosetrim.internal.model;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dosetrim.internal.doses.DiscreteDoses;
import org.dosetrim.internal.doses.DoseScores;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Part;

/**
 * A subject's mean dose and mean outcome under their fitted density: INT u pi du and INT mu pi du.
 * For a semicontinuous dose both are given a positive one. It belongs to one thread.
 *
 * <p>Both integrands are linear between some nodes, so each is a weighted sum over those. Where the
 * mean dose lies beyond what the grid holds, mu follows the line through its two ends.
 */
public final class Expectations {
  /** Into how many straight pieces the map to normal scores is cut, between two of its knots. */
  private static final int PIECES = 8;

  private final NuisanceModel model;
  private final Grid grid;
  private final boolean given;
  private final boolean discrete;
  private final boolean labelled;
  private final Grid.Sites nodes;

  /** The nodes on the scale of the density's mean and sd. */
  private final double[] scores;

  private final double[] weights;
  private final double[] mu;

  private double dose;
  private double outcome;

  /** They are read from the nuisances if they are given there, and otherwise integrated. */
  public Expectations(NuisanceModel model, boolean given) {
    this.given = given;
    this.model = model;
    grid = model.layout().grid();
    discrete = model.layout().space() instanceof DiscreteDoses;
    labelled = model.layout().space().labels().levels() != null;
    DoseScores map = model.layout().scores();
    nodes = grid.sites(map == null ? grid.nodes() : following(map.knots()));
    scores =
        map == null ? nodes.position() : Arrays.stream(nodes.position()).map(map::score).toArray();
    weights = new double[nodes.count()];
    mu = nodes.newValues();
  }

  private double[] following(double[] knots) {
    DoubleStream pieces =
        IntStream.rangeClosed(0, PIECES * (knots.length - 1))
            .mapToDouble(
                i -> {
                  int cell = Math.min(i / PIECES, knots.length - 2);
                  return Grid.between(knots, cell, (double) i / PIECES - cell);
                });
    double[] all = DoubleStream.concat(pieces, Arrays.stream(grid.nodes())).sorted().toArray();
    double tie = 1e-9 * (all[all.length - 1] - all[0]);
    return IntStream.range(0, all.length)
        .filter(i -> i == 0 || all[i] - all[i - 1] > tie)
        .mapToDouble(i -> all[i])
        .toArray();
  }

  /** A subject to move to each row. It need not pay for the density's shape. */
  public Subject newSubject() {
    return new Subject(model.withoutShape());
  }

  /** What a working dose counts as. Labels count 1 a level. */
  public double valueOf(double working) {
    return labelled ? grid.indexOf(working) : working;
  }

  /** Reads the row that the subject is at. Both means are NaN if it has no density at all. */
  public void read(Subject subject, Block block, int row) {
    if (given) {
      dose = block.get(Part.EXPECTED_DOSE)[row];
      outcome = block.get(Part.EXPECTED_OUTCOME)[row] - model.centre();
      return;
    }
    if (subject.tabulated()) {
      weighTable(block.get(Part.DENSITY), row * grid.size());
    } else {
      weighShape(
          model.residualDensity(block, row),
          block.get(Part.DENSITY_MEAN)[row],
          block.get(Part.DENSITY_SD)[row]);
    }
    subject.mus(nodes, mu);
    double onGrid = 0;
    dose = 0;
    for (int j = 0; j < weights.length; j++) {
      double node = labelled ? j : nodes.position()[j];
      dose += weights[j] * node;
      onGrid += weights[j] * (labelled ? node : Math.max(grid.low(), Math.min(grid.high(), node)));
    }
    if (!subject.tabulated() && model.layout().scores() == null) {
      dose = block.get(Part.DENSITY_MEAN)[row];
    }
    double slope = (mu[weights.length - 1] - mu[0]) / (valueOf(grid.high()) - valueOf(grid.low()));
    outcome = Matrices.dot(weights, mu) + slope * (dose - onGrid);
  }

  private void weighTable(double[] table, int offset) {
    Arrays.setAll(weights, j -> discrete ? table[offset + j] : 0);
    for (int cell = 0; !discrete && cell < weights.length - 1; cell++) {
      double width = grid.node(cell + 1) - grid.node(cell);
      weights[cell] += width * Grid.between(table, offset + cell, 1.0 / 3);
      weights[cell + 1] += width * Grid.between(table, offset + cell, 2.0 / 3);
    }
    double total = Arrays.stream(weights).sum();
    Arrays.setAll(weights, j -> weights[j] / total);
  }

  /**
   * A node's weight is the fall, from the cell below it to that above, in the mean chance of a
   * higher dose.
   */
  private void weighShape(ResidualDensity shape, double mean, double sd) {
    double higher = 1;
    double excess = shape.meanExcess((scores[0] - mean) / sd);
    for (int j = 0; j < weights.length - 1; j++) {
      double nextExcess = shape.meanExcess((scores[j + 1] - mean) / sd);
      double inCell = sd * (excess - nextExcess) / (scores[j + 1] - scores[j]);
      weights[j] = higher - inCell;
      higher = inCell;
      excess = nextExcess;
    }
    weights[weights.length - 1] = higher;
  }

  public double dose() {
    return dose;
  }

  /** Centred, as a {@link Subject} gives it. */
  public double outcome() {
    return outcome;
  }
}
