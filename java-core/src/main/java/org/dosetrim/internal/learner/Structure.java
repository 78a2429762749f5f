package org.dosetrim.internal.learner;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What the search found: a linear predictor that is a sum of lines, terms and a network.
 *
 * @param coefficients the constant, and then the slope of each line
 */
record Structure(List<Input> lines, double[] coefficients, List<Term> terms, Network network)
    implements Serializable {
  static Structure constant(double value) {
    return new Structure(List.of(), new double[] {value}, List.of(), Network.NONE);
  }

  Structure with(List<Term> others) {
    return new Structure(lines, coefficients, List.copyOf(others), network);
  }

  Structure times(double factor) {
    return new Structure(
        lines,
        Arrays.stream(coefficients).map(each -> factor * each).toArray(),
        terms.stream().map(term -> term.times(factor)).toList(),
        network.times(factor));
  }

  Structure without(Predicate<Term> dropped) {
    return with(terms.stream().filter(dropped.negate()).toList());
  }

  Structure with(Network other) {
    return new Structure(lines, coefficients, terms, other);
  }

  /** With a flat line in each of these that has none. */
  Structure withLines(List<Input> more) {
    List<Input> all = Stream.concat(lines.stream(), more.stream()).distinct().toList();
    return new Structure(all, Arrays.copyOf(coefficients, 1 + all.size()), terms, network);
  }

  /**
   * Some rows, or the nodes of the grid. Each column and each axis is null in one of the two.
   *
   * @param z the standardised columns
   * @param bins by axis
   */
  record Points(float[][] z, char[][] bins, int count) {
    double[] clipped(int column) {
      float[] values = z[column];
      double[] clipped = values == null ? null : new double[count];
      for (int i = 0; values != null && i < count; i++) {
        clipped[i] = Basis.factor(values[i]);
      }
      return clipped;
    }
  }

  /** By node, and then by row. A shape of the dose is read between its bins. */
  double[][] overNodes(Axis[] axes, Points rows, Points nodes) {
    double[] ofRows = ofLines(rows);
    double[] ofNodes = ofLines(nodes);
    double[][] eta = new double[nodes.count][rows.count];
    for (Term term : terms) {
      double[] values = values(term, axes, rows);
      double[] atNodes = values(term, axes, nodes);
      boolean dosed = Arrays.stream(term.axes()).anyMatch(axis -> rows.bins[axis] == null);
      for (int node = 0; node < (dosed ? eta.length : 1); node++) {
        TermBlock.addScaled(dosed ? eta[node] : ofRows, atNodes[node], values);
      }
    }
    double[][] inputs = network.inputs(rows::clipped);
    double[][] atNodes = network.inputs(nodes::clipped);
    boolean dosed = Arrays.asList(inputs).contains(null);
    for (double[] unit : network.units()) {
      double[] combined = Network.combined(unit, inputs, rows.count);
      double[] shifts = Network.combined(unit, atNodes, nodes.count);
      for (int node = 0; node < (dosed ? eta.length : 1); node++) {
        TermBlock.addScaled(
            dosed ? eta[node] : ofRows, unit[0], Network.sigmoid(combined, shifts[node] - unit[1]));
      }
    }
    for (int node = 0; node < eta.length; node++) {
      double[] own = eta[node];
      double shift = coefficients[0] + ofNodes[node];
      for (int row = 0; row < own.length; row++) {
        own[row] += ofRows[row] + shift;
      }
    }
    return eta;
  }

  /** The product of those of a term's shapes whose axes these points have. */
  private static double[] values(Term term, Axis[] axes, Points points) {
    char[][] bins = points.bins.clone();
    List<Shape> between = new ArrayList<>();
    for (Shape shape : term.shapes()) {
      if (bins[shape.axis()] != null
          && axes[shape.axis()].ofDose()
          && axes[shape.axis()].ordered()) {
        between.add(shape);
        bins[shape.axis()] = null;
      }
    }
    double[] values = term.values(bins, points.count);
    for (Shape shape : between) {
      Axis axis = axes[shape.axis()];
      for (int i = 0; i < values.length; i++) {
        values[i] *= axis.between(shape.table(), points.z[axis.columns()[0]][i]);
      }
    }
    return values;
  }

  private double[] ofLines(Points points) {
    double[] sums = new double[points.count];
    for (int line = 0; line < lines.size(); line++) {
      double[] values = lines.get(line).of(points::clipped);
      if (values != null) {
        TermBlock.addScaled(sums, coefficients[1 + line], values);
      }
    }
    return sums;
  }
}
