package org.dosetrim.internal.quadrature;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.math.GaussRule;

/**
 * The exact quadrature. Each cell of the grid is cut into panels so narrow that the kernel is, to
 * 2e-5 of its peak, the polynomial through a panel's Gauss nodes.
 *
 * <p>A panel has a row for each of those nodes, and perhaps for each Gauss node of its halves and
 * quarters. These parts are numbered as in a heap: the whole is 1, and the halves of p are 2p and
 * 2p + 1. Two more rows integrate a straight line from its values at the panel's ends, which is all
 * that a panel needs where the indicator is 1. Every row stands for that same polynomial, so which
 * rows are used changes only how finely the subject's side is resolved.
 */
final class PanelRule implements Rule {
  /**
   * What a number of Gauss nodes can resolve.
   *
   * @param bandwidths the widest panel, in bandwidths
   * @param zSpan the largest change of the indicator's z that it integrates to 1e-6
   */
  record Order(int nodes, double bandwidths, double zSpan) implements Serializable {}

  private static final List<Order> ORDERS =
      List.of(
          new Order(4, 0.33, 1.4),
          new Order(6, 1, 3),
          new Order(8, 1.8, 4.6),
          new Order(10, 2.6, 6));

  /** On a grid coarser than this the density moves too fast within a cell for four nodes. */
  private static final int FINE_GRID = 80;

  /** Finer parts help most where panels are few and wide, and elsewhere only swell the tables. */
  private static final int MAX_NODES_FOR_QUARTERS = 320;

  private static final int MAX_NODES_FOR_HALVES = 640;

  final Order order;
  final GaussRule gauss;

  /** How far along a panel each Gauss node lies. */
  final double[] fractions;

  /** How many parts of each panel have rows. */
  final int parts;

  /** For each row of a panel, the share of its width that falls on each of its own nodes. */
  private final double[][] shares;

  final Grid.Sites edges;

  /** Whether each panel is within reach of a dose. The others may span many cells. */
  final boolean[] live;

  /**
   * Lays out the panels.
   *
   * @param corners whether the kernel has a corner at the end of its reach
   */
  PanelRule(Grid grid, double[] doses, double bandwidth, double reach, boolean corners) {
    order = cheapestOrder(grid, bandwidth);
    gauss = new GaussRule(order.nodes());
    fractions = Arrays.stream(gauss.nodes).map(node -> (1 + node) / 2).toArray();

    List<double[]> stretches = stretches(grid, doses, reach);
    DoubleStream.Builder cuts = DoubleStream.builder();
    for (double[] stretch : stretches) {
      for (int cell = grid.cell(stretch[0]); cell <= grid.cell(stretch[1]); cell++) {
        cut(grid.node(cell), grid.node(cell + 1), stretch, order.bandwidths() * bandwidth, cuts);
      }
    }
    if (corners) {
      Arrays.stream(doses)
          .flatMap(dose -> DoubleStream.of(dose - reach, dose + reach))
          .filter(grid::covers)
          .forEach(cuts);
    }
    edges = grid.sites(cuts.build().map(cut -> cut + 0.0).sorted().distinct().toArray());
    live = new boolean[edges.count() - 1];
    for (int panel = 0; panel < live.length; panel++) {
      for (double[] stretch : stretches) {
        live[panel] |=
            edges.position()[panel] < stretch[1] && edges.position()[panel + 1] > stretch[0];
      }
    }
    int nodes = live.length * gauss.size;
    parts = nodes <= MAX_NODES_FOR_QUARTERS ? 7 : nodes <= MAX_NODES_FOR_HALVES ? 3 : 1;
    shares = IntStream.range(0, rowsPerPanel()).mapToObj(this::shares).toArray(double[][]::new);
  }

  private double[] shares(int row) {
    double[] relative = new double[gauss.size];
    if (row < gauss.size) {
      relative[row] = 1;
    } else if (row < lineRow()) {
      int part = 1 + row / gauss.size;
      int siblings = Integer.highestOneBit(part);
      double along = (part - siblings + fractions[row % gauss.size]) / siblings;
      gauss.relativeMasses(2 * along - 1, gauss.weights[row % gauss.size] / siblings, relative);
    } else {
      Arrays.setAll(relative, node -> row == lineRow() ? 1 - fractions[node] : fractions[node]);
    }
    return IntStream.range(0, gauss.size)
        .mapToDouble(node -> relative[node] * gauss.weights[node])
        .toArray();
  }

  private static Order cheapestOrder(Grid grid, double bandwidth) {
    double[] cells =
        IntStream.range(1, grid.size())
            .mapToDouble(node -> grid.node(node) - grid.node(node - 1))
            .sorted()
            .toArray();
    double typical = cells[cells.length / 2];
    return ORDERS.stream()
        .skip(grid.size() < FINE_GRID ? 1 : 0)
        .min(
            Comparator.comparingDouble(
                order -> order.nodes() * pieces(typical, order.bandwidths() * bandwidth)))
        .orElseThrow();
  }

  /** The slack keeps a change of unit from changing the count by a rounding error. */
  private static double pieces(double length, double widest) {
    return Math.max(1, Math.ceil(length / widest - 1e-6));
  }

  /** The separate stretches of the grid's range that lie within reach of a dose. */
  private static List<double[]> stretches(Grid grid, double[] doses, double reach) {
    List<double[]> stretches = new ArrayList<>();
    double[] last = null;
    for (double dose : Arrays.stream(doses).sorted().toArray()) {
      if (last == null || dose - reach > last[1]) {
        last = new double[] {Math.max(grid.low(), dose - reach), 0};
        stretches.add(last);
      }
      last[1] = Math.min(grid.high(), dose + reach);
    }
    return stretches;
  }

  /** Cuts a cell evenly, whatever the doses, and keeps the cuts that enclose the stretch. */
  private static void cut(
      double left, double right, double[] stretch, double widest, DoubleStream.Builder cuts) {
    double pieces = pieces(right - left, widest);
    double width = (right - left) / pieces;
    long from = (long) Math.max(0, Math.floor((stretch[0] - left) / width));
    long to = (long) Math.min(pieces, Math.ceil((stretch[1] - left) / width));
    for (long piece = from; piece <= to; piece++) {
      cuts.add(piece == (long) pieces ? right : left + piece * width);
    }
  }

  /** The row of the first Gauss node in a part of a panel. */
  int firstRow(int panel, int part) {
    return panel * rowsPerPanel() + (part - 1) * gauss.size;
  }

  /** Within a panel, the first of the two rows for a straight line. */
  int lineRow() {
    return parts * gauss.size;
  }

  int rowsPerPanel() {
    return lineRow() + 2;
  }

  @Override
  public int rows() {
    return live.length * rowsPerPanel();
  }

  @Override
  public double[] table(DoseWeights kernel) {
    double[] table = new double[rows() * kernel.stride];
    double[] values = new double[kernel.stride];
    for (int panel = 0; panel < live.length; panel++) {
      for (int node = 0; node < gauss.size; node++) {
        kernel.at(dose(panel, node), values);
        for (int row = 0; row < shares.length; row++) {
          kernel.addToRow(
              values, width(panel) * shares[row][node], table, panel * shares.length + row);
        }
      }
    }
    return table;
  }

  @Override
  public void scatter(int row, double den, double num, Masses masses) {
    int panel = row / rowsPerPanel();
    for (int node = 0; node < gauss.size; node++) {
      double length = width(panel) * shares[row % rowsPerPanel()][node];
      masses.add(dose(panel, node), den * length, num * length);
    }
  }

  private double width(int panel) {
    return edges.position()[panel + 1] - edges.position()[panel];
  }

  private double dose(int panel, int node) {
    return edges.position()[panel] + width(panel) * fractions[node];
  }

  @Override
  public Sampler sampler(Transition transition) {
    return new PanelSampler(this, transition);
  }
}
