package org.dosetrim.internal.quadrature;

import static org.dosetrim.internal.math.Backend.MATH;

import java.util.Arrays;
import org.dosetrim.internal.data.Grid;
import org.dosetrim.internal.math.Arithmetic;
import org.dosetrim.internal.math.GaussRule;
import org.dosetrim.internal.math.Terms;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.Subject;

/**
 * One subject's points for the exact quadrature. A panel needs none where the indicator is flat,
 * and its own Gauss nodes where it moves gently. Where it is steep the panel is halved until each
 * piece is gentle, and the pieces' points are carried back to the nodes through their moments.
 */
final class PanelSampler extends Sampler {
  /** Halving stops at this share of a panel, which only a density that reaches zero comes to. */
  private static final double NARROWEST = 1e-11;

  private static final byte ABOVE = 0;
  private static final byte GENTLE = 1;
  private static final byte STEEP = 2;

  private final PanelRule rule;
  private final GaussRule gauss;
  private final double[] edges;
  private final double[] edgeDensity;
  private final double[] moments;
  private final Terms terms;

  // The panels in use: index, treatment, the end of its points, and mu at its middle and right end.
  private final int[] panels;
  private final byte[] kinds;
  private final int[] ends;
  private final double[] muMiddle;
  private final double[] muRise;
  private int used;

  // For each point: where in its panel, from -1 to 1, its dose, and the length it stands for.
  private double[] offsets;
  private double[] positions;
  private double[] lengths;

  private Subject subject;
  private Transition transition;
  private double mostRatio;
  private double mostRise;
  private int panel;

  PanelSampler(PanelRule rule) {
    this.rule = rule;
    gauss = rule.gauss;
    edges = rule.edges.position();
    edgeDensity = Arithmetic.array(edges.length);
    moments = new double[gauss.size + 1];
    terms = new Terms(rule.rows());
    panels = new int[edges.length];
    kinds = new byte[edges.length];
    ends = new int[edges.length];
    muMiddle = new double[edges.length];
    muRise = new double[edges.length];
    density = Arithmetic.array(rule.rows());
    offsets = density.clone();
    positions = density.clone();
    lengths = density.clone();
  }

  @Override
  public void sample(Subject current, Transition wanted) {
    subject = current;
    prepare(wanted);
    count = 0;
    used = 0;
    subject.densities(rule.edges, edgeDensity);
    boolean trims = transition.high() >= 0;
    double turn = trims ? subject.nextTurn(edges[0]) : Double.POSITIVE_INFINITY;
    for (panel = 0; panel < rule.live.length; panel++) {
      if (!rule.live[panel]) {
        continue;
      }
      turn = turn <= edges[panel] ? subject.nextTurn(edges[panel]) : turn;
      double left = edgeDensity[panel];
      double right = edgeDensity[panel + 1];
      if (turn < edges[panel + 1]) {
        splitAtTurns(turn);
      } else if (left <= transition.low() && right <= transition.low()) {
        continue;
      } else if (transition.skipAbove()
          && left >= transition.high()
          && right >= transition.high()) {
        use(ABOVE);
      } else if (gentle(-1, 1, left, right)) {
        addPoints(-1, 1);
        use(GENTLE);
      } else {
        refine(-1, 1, left, right);
        use(STEEP);
      }
    }
    if (!subject.tabulated()) {
      MATH.exp(density, count);
    }
  }

  private void prepare(Transition wanted) {
    if (!wanted.equals(transition)) {
      transition = wanted;
      double span = rule.order.levels() * wanted.indicator().width();
      boolean logarithmic = wanted.indicator().form() == Indicator.Form.SOFTNESS;
      // The cap keeps a piece away from the logarithm's pole at a density of zero.
      mostRatio = logarithmic ? Math.exp(Math.min(span, 0.2 * gauss.size)) : 1;
      mostRise = logarithmic ? 0 : span;
    }
  }

  private void use(byte kind) {
    double left = subject.mu(rule.edges, panel);
    double right = subject.mu(rule.edges, panel + 1);
    panels[used] = panel;
    kinds[used] = kind;
    ends[used] = count;
    muMiddle[used] = (left + right) / 2;
    muRise[used++] = (right - left) / 2;
  }

  /** Whether one set of Gauss nodes resolves a piece over which the density is monotone. */
  private boolean gentle(double from, double to, double left, double right) {
    double least = left < right ? left : right;
    double greatest = left < right ? right : left;
    double stretched = greatest * (1 + 3 * subject.bend(dose(from), dose(to)));
    return least >= transition.high() || stretched <= least * mostRatio + mostRise;
  }

  private void splitAtTurns(double firstTurn) {
    int before = count;
    double from = -1;
    double left = edgeDensity[panel];
    for (double turn = firstTurn; turn < edges[panel + 1]; turn = subject.nextTurn(turn)) {
      double to = 2 * (turn - edges[panel]) / (edges[panel + 1] - edges[panel]) - 1;
      double right = densityAt(to);
      refine(from, to, left, right);
      from = to;
      left = right;
    }
    refine(from, 1, left, edgeDensity[panel + 1]);
    if (count > before) {
      use(STEEP);
    }
  }

  private void refine(double from, double to, double left, double right) {
    if (left <= transition.low() && right <= transition.low()) {
      return;
    }
    if (to - from < NARROWEST || gentle(from, to, left, right)) {
      addPoints(from, to);
    } else {
      double middle = (from + to) / 2;
      double between = densityAt(middle);
      refine(from, middle, left, between);
      refine(middle, to, between, right);
    }
  }

  private double dose(double offset) {
    return edges[panel] + (edges[panel + 1] - edges[panel]) * (1 + offset) / 2;
  }

  private double densityAt(double offset) {
    return subject.tabulated()
        ? Grid.between(edgeDensity, panel, (1 + offset) / 2)
        : Math.exp(subject.logDensity(dose(offset)));
  }

  /** Adds a piece's Gauss nodes. A density that is not tabulated stays a logarithm for now. */
  private void addPoints(double from, double to) {
    if (count + gauss.size + Arithmetic.LANES > density.length) {
      int room = 2 * density.length + gauss.size;
      density = Arrays.copyOf(density, room);
      offsets = Arrays.copyOf(offsets, room);
      positions = Arrays.copyOf(positions, room);
      lengths = Arrays.copyOf(lengths, room);
    }
    double half = (to - from) / 2;
    double length = half * (edges[panel + 1] - edges[panel]);
    for (int node = 0; node < gauss.size; node++) {
      double offset = from + half * (1 + gauss.nodes[node]);
      double dose = dose(offset);
      offsets[count] = offset;
      positions[count] = dose;
      lengths[count] = length * gauss.weights[node];
      density[count++] = subject.tabulated() ? densityAt(offset) : subject.logDensity(dose);
    }
  }

  @Override
  public Terms weigh(double[] values, double above) {
    terms.count = 0;
    int point = 0;
    for (int i = 0; i < used; i++) {
      int row = panels[i] * rule.rowsPerPanel();
      if (kinds[i] == ABOVE) {
        terms.add(row + gauss.size, above, above * (muMiddle[i] - muRise[i]));
        terms.add(row + gauss.size + 1, above, above * (muMiddle[i] + muRise[i]));
      } else if (kinds[i] == GENTLE) {
        for (int node = 0; node < gauss.size; node++) {
          double mass = values[point + node] * lengths[point + node];
          terms.add(row + node, mass, mass * (muMiddle[i] + muRise[i] * gauss.nodes[node]));
        }
      } else {
        takeMoments(values, point, ends[i]);
        for (int node = 0; node < gauss.size; node++) {
          double mass = gauss.massAt(node, moments, 0);
          terms.add(
              row + node, mass, mass * muMiddle[i] + muRise[i] * gauss.massAt(node, moments, 1));
        }
      }
      point = ends[i];
    }
    return terms;
  }

  private void takeMoments(double[] values, int from, int to) {
    Arrays.fill(moments, 0);
    for (int point = from; point < to; point++) {
      double term = values[point] * lengths[point];
      for (int power = 0; power < moments.length; power++) {
        moments[power] += term;
        term *= offsets[point];
      }
    }
  }

  @Override
  public double position(int point) {
    return positions[point];
  }

  @Override
  public double length(int point) {
    return lengths[point];
  }
}
