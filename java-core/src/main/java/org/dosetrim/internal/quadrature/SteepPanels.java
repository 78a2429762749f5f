package org.dosetrim.internal.quadrature;

import java.util.Arrays;
import org.dosetrim.InputException;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.math.GaussRule;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.StepTable;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.vector.Terms;

/**
 * The panels in which one subject's indicator is too steep for the Gauss nodes. Each is halved
 * until every piece is gentle. A piece that has rows of its own joins the {@link GentlePanels}. The
 * others' points are loose, and are carried back to the panel's nodes. Places in a panel are
 * offsets from -1 to 1.
 */
final class SteepPanels {
  /** Halving stops at this share of a panel, which only a density that reaches zero comes to. */
  private static final double NARROWEST = 1e-11;

  private static final int MAX_POINTS = 1 << 20;

  /** Stands for the number of a part that has no rows. */
  private static final int LOOSE = 0;

  /** The density at each point. One that is not tabulated starts as its dose. */
  double[] densities = new double[64];

  int count;

  private final PanelRule rule;
  private final Transition transition;
  private final double maxRatio;
  private final double maxRise;
  private final GaussRule gauss;
  private final double[] edges;
  private final double[] edgeDensity;
  private final double[] edgeMu;
  private final GentlePanels onRows;
  private final double[] moments;
  private final double[] masses;
  private final int[] panels;
  private final int[] ends;
  private double[] offsets = new double[64];

  /** The share of its panel that each point stands for. */
  private double[] shares = new double[64];

  private double[] values = new double[64];
  private int used;
  private int panel;
  private Subject subject;

  SteepPanels(
      PanelRule rule,
      Transition transition,
      double[] edgeDensity,
      double[] edgeMu,
      GentlePanels onRows) {
    this.edgeMu = edgeMu;
    this.onRows = onRows;
    this.rule = rule;
    this.edgeDensity = edgeDensity;
    gauss = rule.gauss;
    edges = rule.edges.position();
    moments = new double[gauss.size + 1];
    masses = new double[gauss.size];
    panels = new int[edges.length];
    ends = new int[edges.length];
    this.transition = transition;
    double span = rule.order.zSpan() * transition.indicator().width();
    boolean logarithmic = transition.indicator().form() == Indicator.Form.SOFTNESS;
    // The cap keeps a piece away from the logarithm's pole at a density of zero.
    maxRatio = logarithmic ? Math.exp(Math.min(span, 0.2 * gauss.size)) : 1;
    maxRise = logarithmic ? 0 : span;
  }

  void begin(Subject next) {
    subject = next;
    count = 0;
    used = 0;
  }

  /**
   * Whether one set of Gauss nodes resolves a stretch of doses over which the density is monotone.
   */
  boolean gentle(double from, double to, double left, double right) {
    double least = left < right ? left : right;
    double greatest = left < right ? right : left;
    return greatest * (1 + 3 * subject.bend(from, to)) <= least * maxRatio + maxRise;
  }

  void add(int index) {
    addTurning(index, Double.POSITIVE_INFINITY);
  }

  /** Adds a panel, cutting it first wherever the density turns. */
  void addTurning(int index, double firstTurn) {
    panel = index;
    int before = count;
    double from = -1;
    double left = edgeDensity[panel];
    for (double turn = firstTurn; turn < edges[panel + 1]; turn = subject.nextTurn(turn)) {
      double to = 2 * (turn - edges[panel]) / (edges[panel + 1] - edges[panel]) - 1;
      double right = densityAt(to);
      refine(LOOSE, from, to, left, right);
      from = to;
      left = right;
    }
    refine(from == -1 ? 1 : LOOSE, from, 1, left, edgeDensity[panel + 1]);
    if (count > before) {
      panels[used] = panel;
      ends[used++] = count;
    }
  }

  private void refine(int part, double from, double to, double left, double right) {
    if (left <= transition.low() && right <= transition.low()) {
      return;
    }
    if (to - from < NARROWEST
        || (left >= transition.high() && right >= transition.high())
        || gentle(dose(from), dose(to), left, right)) {
      if (part == LOOSE) {
        addPoints(from, to);
      } else {
        boolean tabulated = subject.tabulated();
        onRows.add(
            rule.firstRow(panel, part),
            tabulated ? left : dose(from),
            tabulated ? right : dose(to),
            mu(panel, from),
            mu(panel, to));
      }
    } else {
      double middle = (from + to) / 2;
      double between = densityAt(middle);
      boolean hasRows = part != LOOSE && 2 * part < rule.parts;
      refine(hasRows ? 2 * part : LOOSE, from, middle, left, between);
      refine(hasRows ? 2 * part + 1 : LOOSE, middle, to, between, right);
    }
  }

  private double mu(int index, double offset) {
    return Grid.between(edgeMu, index, (1 + offset) / 2);
  }

  private double dose(double offset) {
    return edges[panel] + (edges[panel + 1] - edges[panel]) * (1 + offset) / 2;
  }

  private double densityAt(double offset) {
    return subject.tabulated()
        ? Grid.between(edgeDensity, panel, (1 + offset) / 2)
        : Math.exp(subject.logDensity(dose(offset)));
  }

  private void addPoints(double from, double to) {
    if (count + gauss.size > densities.length) {
      if (count > MAX_POINTS) {
        throw new InputException(
            "`softness` or `epsilon` is too small for these densities. Use a larger one.");
      }
      densities = Arrays.copyOf(densities, 2 * densities.length);
      offsets = Arrays.copyOf(offsets, densities.length);
      shares = Arrays.copyOf(shares, densities.length);
      values = new double[densities.length];
    }
    for (int node = 0; node < gauss.size; node++) {
      double offset = from + (to - from) * rule.fractions[node];
      offsets[count] = offset;
      shares[count] = (to - from) / 2 * gauss.weights[node];
      densities[count++] = subject.tabulated() ? densityAt(offset) : dose(offset);
    }
  }

  void addTerms(StepTable function, Terms terms) {
    function.evaluate(densities, count, values);
    int point = 0;
    for (int i = 0; i < used; i++) {
      Arrays.fill(moments, 0);
      for (; point < ends[i]; point++) {
        double term = values[point] * shares[point];
        for (int power = 0; power < moments.length; power++) {
          moments[power] += term;
          term *= offsets[point];
        }
      }
      double middle = (edgeMu[panels[i]] + edgeMu[panels[i] + 1]) / 2;
      double rise = edgeMu[panels[i] + 1] - middle;
      for (int node = 0; node < gauss.size; node++) {
        double den = gauss.massAt(node, moments, 0) / gauss.weights[node];
        double tilted = gauss.massAt(node, moments, 1) / gauss.weights[node];
        terms.add(rule.firstRow(panels[i], 1) + node, den, den * middle + tilted * rise);
      }
    }
  }

  /** Restates each point as one on every node of its panel. */
  void addPointsOnRows(PointBatch batch) {
    int point = 0;
    for (int i = 0; i < used; i++) {
      int row = rule.firstRow(panels[i], 1);
      for (; point < ends[i]; point++) {
        gauss.relativeMasses(offsets[point], shares[point], masses);
        batch.addShared(row, masses, mu(panels[i], offsets[point]), densities[point]);
      }
    }
  }
}
