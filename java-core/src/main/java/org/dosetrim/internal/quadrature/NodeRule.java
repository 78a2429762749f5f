package org.dosetrim.internal.quadrature;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.vector.Arithmetic;

/** The sum over the grid's nodes. Its rows are the nodes within reach of the doses. */
final class NodeRule implements Rule {
  private final int firstNode;
  private final Grid.Sites nodes;
  private final double[] widths;

  /** {@code width} gives the length of doses that a node stands for. */
  NodeRule(Grid grid, double[] doses, double reach, IntToDoubleFunction width) {
    double[] all = grid.nodes();
    firstNode = grid.cell(Arrays.stream(doses).min().orElseThrow() - reach);
    int lastNode = grid.cell(Arrays.stream(doses).max().orElseThrow() + reach) + 1;
    nodes = grid.sites(Arrays.copyOfRange(all, firstNode, lastNode + 1));
    widths = IntStream.rangeClosed(firstNode, lastNode).mapToDouble(width).toArray();
  }

  @Override
  public int rows() {
    return widths.length;
  }

  @Override
  public double[] table(DoseWeights kernel) {
    double[] table = new double[rows() * kernel.stride];
    double[] values = new double[kernel.stride];
    for (int row = 0; row < rows(); row++) {
      kernel.at(nodes.position()[row], values);
      kernel.addToRow(values, widths[row], table, row);
    }
    return table;
  }

  @Override
  public void scatter(int row, double den, double num, Masses masses) {
    masses.add(nodes.position()[row], den * widths[row], num * widths[row]);
  }

  @Override
  public Sampler sampler(Transition transition) {
    return new NodeSampler(transition);
  }

  /** Takes the run of nodes from the first to the last at which the indicator is not 0. */
  private final class NodeSampler extends Sampler {
    private final double[] everywhere = Arithmetic.array(rows());
    private final int[] everyRow = IntStream.range(0, rows()).toArray();

    NodeSampler(Transition transition) {
      super(rows(), transition);
    }

    @Override
    public void sample(Subject subject) {
      subject.densities(nodes, everywhere);
      int from = firstAbove(transition.low(), everywhere, 0, rows());
      onRows = endAbove(transition.low(), everywhere, from, rows()) - from;
      System.arraycopy(everywhere, from, density, 0, onRows);
      System.arraycopy(everyRow, from, terms.row, 0, onRows);
      subject.musAtNodes(firstNode + from, onRows, mu);
    }
  }
}
