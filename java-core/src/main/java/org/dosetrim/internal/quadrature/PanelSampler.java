package org.dosetrim.internal.quadrature;

import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.model.StepTable;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.vector.Arithmetic;
import org.dosetrim.internal.vector.Terms;

/**
 * One subject's points for the exact quadrature. A panel needs none where the indicator is flat,
 * and is otherwise one of the {@link GentlePanels} or one of the {@link SteepPanels}.
 */
final class PanelSampler extends Sampler {
  private final PanelRule rule;
  private final int rowsPerPanel;
  private final double[] edges;
  private final double[] edgeDensity;
  private final double[] edgeMu;
  private final GentlePanels gentle;
  private final SteepPanels steep;
  private final PointBatch batch = new PointBatch();

  /** The terms for the panels where the indicator is 1. */
  private final Terms above;

  PanelSampler(PanelRule rule, Transition transition) {
    super(rule.rows(), transition);
    this.rule = rule;
    rowsPerPanel = rule.rowsPerPanel();
    edges = rule.edges.position();
    edgeDensity = Arithmetic.array(edges.length);
    edgeMu = Arithmetic.array(edges.length);
    gentle = new GentlePanels(rule);
    steep = new SteepPanels(rule, transition, edgeDensity, edgeMu, gentle);
    above = new Terms(2 * edges.length);
  }

  @Override
  public void sample(Subject subject) {
    subject.densities(rule.edges, edgeDensity);
    subject.mus(rule.edges, edgeMu);
    steep.begin(subject);
    above.count = 0;
    int panels = rule.live.length;
    for (int first = 0; first < panels; ) {
      double turn =
          transition.high() < 0 ? Double.POSITIVE_INFINITY : subject.nextTurn(edges[first]);
      int turning = turn < edges[panels] ? Math.max(first, Grid.cell(edges, turn)) : panels;
      addMonotonePanels(subject, first, turning);
      if (turning < panels && rule.live[turning]) {
        steep.addTurning(turning, turn);
      }
      first = turning + 1;
    }
    onRows = gentle.drain(terms.row, density, mu);
    if (!subject.tabulated()) {
      subject.toDensities(density, onRows);
      subject.toDensities(steep.densities, steep.count);
    }
  }

  /** The density does not turn inside any of these panels, so their ends tell all. */
  private void addMonotonePanels(Subject subject, int first, int end) {
    double low = transition.low();
    double high = transition.high();
    double[] linear = subject.tabulated() ? edgeDensity : edges;
    int from = Math.max(first, firstAbove(low, edgeDensity, first, end + 1) - 1);
    int to = Math.min(end, endAbove(low, edgeDensity, from, end + 1));
    for (int panel = from; panel < to; panel++) {
      double left = edgeDensity[panel];
      double right = edgeDensity[panel + 1];
      if ((left > low || right > low) && rule.live[panel]) {
        if (left >= high && right >= high) {
          int row = panel * rowsPerPanel + rule.lineRow();
          above.add(row, 1, edgeMu[panel]);
          above.add(row + 1, 1, edgeMu[panel + 1]);
        } else if (steep.gentle(edges[panel], edges[panel + 1], left, right)) {
          gentle.add(
              panel * rowsPerPanel,
              linear[panel],
              linear[panel + 1],
              edgeMu[panel],
              edgeMu[panel + 1]);
        } else {
          steep.add(panel);
        }
      }
    }
  }

  @Override
  void addOtherTerms(StepTable function) {
    terms.addAll(above);
    steep.addTerms(function, terms);
  }

  @Override
  public void forEachBatch(Batches batches) {
    super.forEachBatch(batches);
    batch.begin(batches);
    for (int k = 0; k < above.count; k++) {
      batch.add(above.row[k], above.den[k], above.num[k], Double.MAX_VALUE);
    }
    steep.addPointsOnRows(batch);
    batch.flush();
  }
}
