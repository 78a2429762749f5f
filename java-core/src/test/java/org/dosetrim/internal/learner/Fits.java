package org.dosetrim.internal.learner;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.dosetrim.Learner;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.passes.Meter;

/** The default learner on plain arrays. The last row is a fold of its own, which is left out. */
final class Fits {
  private static final Workers WORKERS = new Workers(2, Meter.SILENT);

  private Fits() {}

  static double[][] normal(Random random, int columns, int rows) {
    return Matrices.matrix(columns, rows, (column, row) -> random.nextGaussian());
  }

  static double[] target(double[] signal, Learner.Family family, Random random) {
    return Matrices.vector(
        signal.length,
        row ->
            switch (family) {
              case GAUSSIAN -> signal[row] + random.nextGaussian();
              case BINOMIAL -> random.nextDouble() * (1 + Math.exp(-signal[row])) < 1 ? 1 : 0;
              case VARIANCE -> Math.exp(signal[row]) * Math.pow(random.nextGaussian(), 2);
            });
  }

  static double[] ones(int rows) {
    return Matrices.vector(rows, row -> 1);
  }

  static double rmse(double[] values, double[] truth) {
    return Math.sqrt(
        IntStream.range(0, values.length)
            .mapToDouble(i -> Math.pow(values[i] - truth[i], 2))
            .average()
            .orElseThrow());
  }

  static TrainingRows training(
      double[][] x,
      double[] y,
      Learner.Family family,
      double[] weights,
      int doses,
      IntUnaryOperator inner) {
    List<String> names = Collections.nCopies(x.length, "x");
    Inputs inputs = new Inputs(names, List.of(x), x.length - doses, weights, null, WORKERS);
    inputs.prepare();
    int[] outer = new int[y.length];
    outer[y.length - 1] = 1;
    Cells cells = new Cells(2, outer, IntStream.range(0, y.length).map(inner).toArray(), weights);
    return new TrainingRows(inputs, x.length, family, y, cells, 1, 0);
  }

  static GridModel fit(
      double[][] x, double[] y, Learner.Family family, double[] weights, int doses) {
    return new DefaultLearner().fit(training(x, y, family, weights, doses, row -> row % 3));
  }

  static GridModel fit(double[][] x, double[] y, int doses) {
    return fit(x, y, Learner.Family.GAUSSIAN, ones(y.length), doses);
  }

  /** With the target as it is given. */
  static Sample sample(
      double[][] x, double[] y, Learner.Family family, double[] weights, int doses) {
    TrainingRows rows = training(x, y, family, weights, doses, row -> row % 3);
    float[] target = new float[y.length];
    IntStream.range(0, y.length).forEach(row -> target[row] = (float) y[row]);
    boolean[] chosen = TrainingRows.outside(rows.cells(), 1);
    return new Sample(
        rows.inputs(),
        x.length,
        Loss.valueOf(family.name()),
        target,
        null,
        rows.cells(),
        chosen,
        rows.rows());
  }
}
