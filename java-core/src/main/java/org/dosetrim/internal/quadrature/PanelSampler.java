package org.dosetrim.internal.quadrature;

import static org.dosetrim.internal.math.Backend.MATH;

import org.dosetrim.internal.math.Arithmetic;
import org.dosetrim.internal.model.Subject;

/**
 * One subject's points for the exact quadrature. A panel needs none where the indicator is flat,
 * its own Gauss nodes where it moves gently, and the {@link SteepPanels} treatment elsewhere.
 */
final class PanelSampler extends Sampler {
  private final PanelRule rule;
  private final int nodes;
  private final double[] edges;
  private final double[] edgeDensity;
  private final double[] edgeMu;
  private final SteepPanels steep;
  private final int[] gentlePanels;
  private final int[] abovePanels;
  private int aboveCount;

  PanelSampler(PanelRule rule) {
    super(rule.rows());
    this.rule = rule;
    nodes = rule.gauss.size;
    edges = rule.edges.position();
    edgeDensity = Arithmetic.array(edges.length);
    edgeMu = Arithmetic.array(edges.length);
    steep = new SteepPanels(rule, edgeDensity);
    gentlePanels = new int[edges.length];
    abovePanels = new int[edges.length];
  }

  @Override
  public void sample(Subject subject, Transition transition) {
    subject.densities(rule.edges, edgeDensity);
    subject.mus(rule.edges, edgeMu);
    steep.begin(subject, transition);
    int gentleCount = classify(subject, transition);
    onRows = gentleCount * nodes;
    count = onRows + steep.count;
    if (count + Arithmetic.LANES > density.length) {
      density = Arithmetic.array(2 * count);
    }
    for (int i = 0; i < gentleCount; i++) {
      placeNodes(subject, gentlePanels[i], i * nodes);
    }
    System.arraycopy(steep.densities, 0, density, onRows, steep.count);
    if (!subject.tabulated()) {
      MATH.exp(density, count);
    }
  }

  private int classify(Subject subject, Transition transition) {
    double low = transition.low();
    double high = transition.skipAbove() ? transition.high() : Double.POSITIVE_INFINITY;
    double turn = high < 0 ? Double.POSITIVE_INFINITY : subject.nextTurn(edges[0]);
    boolean[] live = rule.live;
    int gentleCount = 0;
    aboveCount = 0;
    for (int panel = 0; panel < live.length; panel++) {
      double left = edgeDensity[panel];
      double right = edgeDensity[panel + 1];

      if (turn < edges[panel + 1]) {
        if (live[panel]) {
          steep.addTurning(panel, turn);
        }
        turn = subject.nextTurn(edges[panel + 1]);
      } else if (live[panel] && (left > low || right > low)) {
        if (left >= high && right >= high) {
          abovePanels[aboveCount++] = panel;
        } else if (steep.gentle(edges[panel], edges[panel + 1], left, right)) {
          gentlePanels[gentleCount++] = panel;
        } else {
          steep.add(panel);
        }
      }
    }
    return gentleCount;
  }

  /** A density that is not tabulated stays a logarithm for now. */
  private void placeNodes(Subject subject, int panel, int first) {
    int row = panel * rule.rowsPerPanel();
    double[] fractions = rule.fractions;
    double muLeft = edgeMu[panel];
    double muRise = edgeMu[panel + 1] - muLeft;
    boolean tabulated = subject.tabulated();
    double left = tabulated ? edgeDensity[panel] : edges[panel];
    double rise = (tabulated ? edgeDensity[panel + 1] : edges[panel + 1]) - left;
    for (int node = 0; node < nodes; node++) {
      double along = left + rise * fractions[node];
      terms.row[first + node] = row + node;
      mu[first + node] = muLeft + muRise * fractions[node];
      density[first + node] = tabulated ? along : subject.logDensity(along);
    }
  }

  @Override
  void addOtherTerms(double[] pointValues, double above) {
    for (int i = 0; above != 0 && i < aboveCount; i++) {
      int panel = abovePanels[i];
      int row = panel * rule.rowsPerPanel() + nodes;
      terms.add(row, above, above * edgeMu[panel]);
      terms.add(row + 1, above, above * edgeMu[panel + 1]);
    }
    steep.addTerms(pointValues, onRows, edgeMu, terms);
  }

  @Override
  public void forEachLoosePoint(LoosePoints points) {
    steep.forEachPoint(density, onRows, points);
  }
}
