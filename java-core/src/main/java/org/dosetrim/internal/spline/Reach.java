package org.dosetrim.internal.spline;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.spline.SmoothingSpline.Point;

/**
 * The spline of one table at some doses: the weights on the levels that give its values or its
 * derivatives there, and the prior covariance of what they miss. Zero is its own entry, unsmoothed.
 *
 * @param weights all zero at a dose that the table does not reach
 * @param biases for each sharp feature, what the weights miss of it at each dose
 */
record Reach(double[][] weights, double[][] errors, double[][] biases, boolean[] reached) {
  static Reach of(
      LevelTable table,
      List<SharpFeature> features,
      Axis axis,
      double bandwidth,
      double[] doses,
      boolean derivative) {
    int count = doses.length;
    int zero = table.entries.length - 1;
    SmoothingSpline spline = table.spline;
    Reach reach =
        new Reach(
            new double[count][zero + 1],
            new double[count][count],
            new double[features.size()][count],
            new boolean[count]);
    for (int d = 0; d < count; d++) {
      if (doses[d] == DoseSpace.ZERO && table.informs(zero)) {
        reach.weights[d][zero] = 1;
        reach.reached[d] = true;
      }
    }
    if (spline == null) {
      return reach;
    }
    int[] onAxis = IntStream.range(0, count).filter(d -> doses[d] != DoseSpace.ZERO).toArray();
    List<Point> points =
        Arrays.stream(onAxis).mapToObj(d -> new Point(axis.at(doses[d]), derivative)).toList();
    double tau = spline.tau(bandwidth);
    double[][] weights =
        points.stream().map(point -> spline.weights(point, tau)).toArray(double[][]::new);
    double[][] errors = spline.errors(points, weights);
    for (int p = 0; p < onAxis.length; p++) {
      reach.weights[onAxis[p]] = table.onLevels(weights[p]);
      reach.reached[onAxis[p]] = true;
      for (int q = 0; q < onAxis.length; q++) {
        reach.errors[onAxis[p]][onAxis[q]] = tau * (errors[p][q] + errors[q][p]) / 2;
      }
    }
    for (int f = 0; f < features.size(); f++) {
      double[] smoothed = Matrices.times(weights, spline.atEntries(features.get(f)));
      for (int p = 0; p < onAxis.length; p++) {
        reach.biases[f][onAxis[p]] = smoothed[p] - features.get(f).at(points.get(p));
      }
    }
    return reach;
  }
}
