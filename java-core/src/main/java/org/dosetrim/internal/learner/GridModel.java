package org.dosetrim.internal.learner;

import java.io.Serializable;
import java.util.List;
import org.dosetrim.Learner;
import org.dosetrim.internal.math.Matrices;

/** A model that predicts some rows at many doses at once, which is quicker than one by one. */
public interface GridModel extends Learner.Model {
  /**
   * The predictions by node, and then by row.
   *
   * @param columns the first columns, with a value for each row
   * @param nodes for each node, the values of the other columns
   */
  double[][] overNodes(double[][] columns, int rows, double[][] nodes);

  /** For each covariate that it gives an effect value by value: its column, or a category's. */
  default List<List<Integer>> byLevel() {
    return List.of();
  }

  /** Whether it is known to have found more than straight lines. */
  default boolean bends() {
    return false;
  }

  /** From all the columns, of which there may be none. */
  default double[] predict(double[][] columns, int rows) {
    return overNodes(columns, rows, new double[1][0])[0];
  }

  @Override
  default double[] predict(double[][] columns) {
    return predict(columns, columns[0].length);
  }

  /** The same prediction for everyone. */
  record Constant(double value) implements GridModel, Serializable {
    @Override
    public double[][] overNodes(double[][] columns, int rows, double[][] nodes) {
      return Matrices.matrix(nodes.length, rows, (node, row) -> value);
    }
  }
}
