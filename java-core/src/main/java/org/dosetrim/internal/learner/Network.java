package org.dosetrim.internal.learner;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * A sum of sigmoids, each of its own combination of some inputs. Many gentle ones make a smooth
 * surface, and a steep one an edge at any angle. With squares among the inputs, an edge can curve.
 *
 * @param units for each: its height, its intercept, and its weight on each input
 */
record Network(List<Input> inputs, double[][] units) implements Serializable {
  static final Network NONE = new Network(List.of(), new double[0][]);

  /** The place of a unit's first weight. */
  static final int WEIGHTS = 2;

  boolean isEmpty() {
    return units.length == 0;
  }

  int parameters() {
    return units.length * (WEIGHTS + inputs.size());
  }

  /** From standardised and clipped columns. One that is null stays so. */
  double[][] inputs(IntFunction<double[]> columns) {
    return inputs.stream().map(input -> input.of(columns)).toArray(double[][]::new);
  }

  double[] values(IntFunction<double[]> columns, int rows) {
    double[][] own = inputs(columns);
    double[] sums = new double[rows];
    for (double[] unit : units) {
      TermBlock.addScaled(sums, unit[0], sigmoid(combined(unit, own, rows), 0));
    }
    return sums;
  }

  Network times(double factor) {
    double[][] scaled = Arrays.stream(units).map(double[]::clone).toArray(double[][]::new);
    Arrays.stream(scaled).forEach(unit -> unit[0] *= factor);
    return new Network(inputs, scaled);
  }

  /** A unit's intercept plus its weights times those of the inputs that are not null. */
  static double[] combined(double[] unit, double[][] inputs, int rows) {
    double[] sums = new double[rows];
    Arrays.fill(sums, unit[1]);
    for (int input = 0; input < inputs.length; input++) {
      if (inputs[input] != null) {
        TermBlock.addScaled(sums, unit[WEIGHTS + input], inputs[input]);
      }
    }
    return sums;
  }

  /** Like tanh, but quicker, and with the same bits on every machine. */
  static double[] sigmoid(double[] combined, double shift) {
    double[] values = new double[combined.length];
    for (int row = 0; row < values.length; row++) {
      double x = combined[row] + shift;
      values[row] = x / Math.sqrt(1 + x * x);
    }
    return values;
  }

  /** That of a unit in its intercept, times a multiple for each row. */
  static double[] derivative(double[] sigmoid, double height, double[] multiples) {
    double[] values = new double[sigmoid.length];
    for (int row = 0; row < values.length; row++) {
      double left = Math.abs(1 - sigmoid[row] * sigmoid[row]);
      values[row] = height * multiples[row] * left * Math.sqrt(left);
    }
    return values;
  }
}
