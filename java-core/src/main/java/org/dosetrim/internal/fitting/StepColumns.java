package org.dosetrim.internal.fitting;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dosetrim.internal.crossfit.Recipe;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.Part;

/** The predictions of some rows, by the steps' names. Steps that share one give a column each. */
final class StepColumns {
  private final int rows;
  private final Map<String, List<double[]>> byName = new HashMap<>();

  StepColumns(int rows) {
    this.rows = rows;
  }

  void add(String name, double[] values) {
    byName.computeIfAbsent(name, key -> new ArrayList<>()).add(values);
  }

  /** Row by row. */
  double[] get(String name) {
    List<double[]> columns = byName.get(name);
    int width = columns.size();
    return width == 1
        ? columns.get(0)
        : Matrices.vector(rows * width, i -> columns.get(i % width)[i / width]);
  }

  /** The parts of the nuisances that come from any step but the outcome's. */
  Map<Part, double[]> finish(Recipe recipe, double minSd) {
    Map<Part, double[]> parts = new EnumMap<>(recipe.finish(this::get, rows, minSd));

    Stream.of(Part.EXPECTED_DOSE, Part.EXPECTED_OUTCOME)
        .filter(part -> byName.containsKey(part.label()))
        .forEach(part -> parts.put(part, get(part.label())));
    return parts;
  }

  /**
   * Copies predictions over the nodes into {@code mu}, and those past the grid's into their own
   * parts, where there is an array for them.
   */
  static void divideNodes(
      Layout layout, double[] overNodes, int rows, Map<Part, double[]> parts, int offset) {
    List<Part> extra = List.copyOf(Recipe.of(layout.space().type()).extraNodes().keySet());
    int grid = layout.grid().size();
    int width = grid + extra.size();
    double[] mu = parts.get(Part.MU);
    for (int row = 0; mu != null && row < rows; row++) {
      System.arraycopy(overNodes, row * width, mu, (offset + row) * grid, grid);
    }
    for (int k = 0; k < extra.size(); k++) {
      double[] part = parts.get(extra.get(k));
      for (int row = 0; part != null && row < rows; row++) {
        part[offset + row] = overNodes[row * width + grid + k];
      }
    }
  }
}
