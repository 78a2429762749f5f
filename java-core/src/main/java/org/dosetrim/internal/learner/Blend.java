package org.dosetrim.internal.learner;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.dosetrim.internal.math.Matrices;

/**
 * The fitted default learner, which takes and gives the caller's units.
 *
 * @param axes null for those that the structure does not use
 * @param structure what each smooth member adds to
 * @param patches what is added to it for new rows
 * @param centre the target that a standardised 0 stands for
 * @param spread how long a standardised 1 is
 */
record Blend(
    Axis[] axes,
    Structure structure,
    Patches patches,
    SmoothMembers smooth,
    double[] shares,
    double centre,
    double spread)
    implements GridModel, Serializable {
  private static final int BLOCK_ROWS = 512;

  @Override
  public double[][] overNodes(double[][] columns, int rows, double[][] nodes) {
    int width = columns.length + nodes[0].length;
    double[][] doses = new double[width][];
    for (int column = columns.length; column < width; column++) {
      int own = column - columns.length;
      doses[column] = Matrices.vector(nodes.length, node -> nodes[node][own]);
    }
    Structure.Points ofNodes = points(doses, nodes.length);
    double[][] predictions = new double[nodes.length][rows];
    for (int from = 0; from < rows; from += BLOCK_ROWS) {
      int count = Math.min(BLOCK_ROWS, rows - from);
      double[][] block = new double[width][];
      for (int column = 0; column < columns.length; column++) {
        block[column] = Arrays.copyOfRange(columns[column], from, from + count);
      }
      Structure.Points ofRows = points(block, count);
      double[][] offsets = structure.overNodes(axes, ofRows, ofNodes);
      double[] shifts = patches.values(ofRows::clipped, count);
      Arrays.stream(offsets).forEach(each -> TermBlock.addScaled(each, 1, shifts));
      double[][] means = smooth.overNodes(ofRows.z(), ofNodes.z(), shares, offsets);
      for (int node = 0; node < nodes.length; node++) {
        for (int i = 0; i < count; i++) {
          predictions[node][from + i] = centre + spread * means[node][i];
        }
      }
    }
    return predictions;
  }

  @Override
  public List<List<Integer>> byLevel() {
    return structure.terms().stream()
        .flatMap(term -> term.shapes().stream())
        .filter(Shape::byLevel)
        .map(shape -> Arrays.stream(axes[shape.axis()].columns()).boxed().toList())
        .distinct()
        .toList();
  }

  @Override
  public boolean bends() {
    return !structure.network().isEmpty()
        || structure.terms().stream().anyMatch(term -> term.cost() > 1);
  }

  /** Some of the columns are null. */
  private Structure.Points points(double[][] columns, int count) {
    Scale[] scales = smooth.basis().scales;
    float[][] z = new float[scales.length][];
    for (int column = 0; column < columns.length; column++) {
      z[column] = columns[column] == null ? null : scales[column].standardise(columns[column]);
    }
    char[][] bins =
        Arrays.stream(axes)
            .map(axis -> axis == null || z[axis.columns()[0]] == null ? null : axis.bin(columns))
            .toArray(char[][]::new);
    return new Structure.Points(z, bins, count);
  }
}
