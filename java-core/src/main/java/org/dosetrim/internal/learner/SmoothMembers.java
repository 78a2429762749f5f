package org.dosetrim.internal.learner;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.math.RowSets;

/**
 * One basis, fitted under several priors.
 *
 * @param ranges for each column, the least and the greatest value that is used to predict: those of
 *     the training rows, and zero
 */
record SmoothMembers(
    Basis basis, Loss loss, List<Surface> surfaces, float[][] ranges, double maxTarget)
    implements Serializable {
  static SmoothMembers fit(Sample sample, int[] covariates, List<Prior> priors) {
    boolean everyLine = priors.stream().anyMatch(prior -> prior.unselectedLines() > 0);
    Basis basis = new Basis(sample, covariates, everyLine);
    MeanVariance target = sample.target();
    Ridge ridge = new Ridge(sample, basis, target);
    List<Surface> surfaces = new ArrayList<>();
    double[] coefficients = null;
    for (Prior prior : priors) {
      coefficients = ridge.solve(prior, coefficients);
      surfaces.add(Surface.of(basis, coefficients));
    }
    float[][] ranges = new float[basis.scales.length][];
    for (int column : basis.lines) {
      ranges[column] = range(sample.z()[column], sample.rows());
    }
    return new SmoothMembers(basis, sample.loss(), surfaces, ranges, target.max());
  }

  private static float[] range(float[] z, int[] rows) {
    float least = 0;
    float greatest = 0;
    for (int row : rows) {
      if (z[row] < least) {
        least = z[row];
      } else if (z[row] > greatest) {
        greatest = z[row];
      }
    }
    return new float[] {least, greatest};
  }

  /** By member, at some rows of the design. */
  double[][] predict(Sample sample, int[] rows) {
    TermBlock block = block(sample.z(), rows, 0, rows.length);
    double[] offset = sample.offset(rows, 0, rows.length);
    double[][] means = new double[surfaces.size()][];
    for (int member = 0; member < means.length; member++) {
      means[member] = block.evaluate(surfaces.get(member));
      TermBlock.addScaled(means[member], 1, offset);
      loss.invert(means[member], maxTarget);
    }
    return means;
  }

  /** A column that is null counts as zero. */
  private TermBlock block(float[][] z, int[] which, int from, int rows) {
    double[][] lines = new double[z.length][];
    for (int column : basis.lines) {
      double[] line =
          z[column] == null ? new double[rows] : TermBlock.gather(z[column], which, from, rows);
      for (int i = 0; i < rows; i++) {
        line[i] = Loss.clip(line[i], ranges[column][0], ranges[column][1]);
      }
      lines[column] = line;
    }
    return new TermBlock(basis, lines, rows);
  }

  /**
   * The members' blend, by node and then by row, as the offsets are. A column is null either among
   * the rows' or among the nodes'.
   *
   * <p>No term has more than two columns, so with c the products of a row's column and a node's,
   * f(row, node) = f(row, 0) + f(0, node) - f(0, 0) + c(row, node).
   */
  double[][] overNodes(float[][] ofRows, float[][] ofNodes, double[] shares, double[][] offsets) {
    int rows = offsets[0].length;
    double[][] sums = new double[offsets.length][rows];
    TermBlock byRow = block(ofRows, RowSets.all(rows), 0, rows);
    TermBlock byNode = block(ofNodes, RowSets.all(sums.length), 0, sums.length);
    TermBlock origin = block(new float[ofRows.length][], null, 0, 1);
    double[] eta = new double[rows];
    for (int member = 0; member < shares.length; member++) {
      Surface surface = surfaces.get(member);
      double[] atRows = byRow.evaluate(surface);
      double[] atNodes = byNode.evaluate(surface);
      double atOrigin = origin.evaluate(surface)[0];
      double[][] slopes = slopes(surface, byRow, ofRows, ofNodes);
      for (int node = 0; node < sums.length; node++) {
        Arrays.fill(eta, atNodes[node] - atOrigin);
        TermBlock.addScaled(eta, 1, atRows);
        TermBlock.addScaled(eta, 1, offsets[node]);
        for (int column = 0; column < slopes.length; column++) {
          if (slopes[column] != null) {
            TermBlock.addScaled(eta, byNode.factor(column)[node], slopes[column]);
          }
        }
        loss.invert(eta, maxTarget);
        TermBlock.addScaled(sums[node], shares[member], eta);
      }
    }
    return sums;
  }

  /** For each of the nodes' columns, what its factor is multiplied by in each row. */
  private double[][] slopes(Surface surface, TermBlock byRow, float[][] ofRows, float[][] ofNodes) {
    double[][] slopes = new double[ofRows.length][];
    for (int pair = 0; pair < basis.pairs.length; pair++) {
      int first = basis.pairs[pair][0];
      int second = basis.pairs[pair][1];
      if (ofRows[first] != null && ofNodes[second] != null) {
        slopes[second] = slopes[second] == null ? new double[byRow.rows] : slopes[second];
        TermBlock.addScaled(
            slopes[second], surface.coefficients()[basis.firstPair + pair], byRow.factor(first));
      }
    }
    return slopes;
  }
}
