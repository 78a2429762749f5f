package org.dosetrim.internal.passes;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;

/**
 * Nuisances in memory.
 *
 * @param vectors the parts with one number in each row
 * @param matrices the parts on the grid, and the covariates, by row
 */
public record ArrayRows(
    Layout layout,
    Map<Part, double[]> vectors,
    Map<Part, double[][]> matrices,
    Map<Part, long[]> identifiers)
    implements RowSource {

  /** Reads every row of another source. */
  public static ArrayRows copyOf(RowSource source) {
    Layout layout = source.layout();
    int rows = Math.toIntExact(source.rows());
    ArrayRows copy =
        new ArrayRows(
            layout,
            new EnumMap<>(Part.class),
            new EnumMap<>(Part.class),
            new EnumMap<>(Part.class));
    Block block = new Block(layout, layout.parts());
    for (int first = 0; first < Math.max(1, rows); first += block.capacity) {
      block.rows = Math.min(block.capacity, rows - first);
      source.read(first, block.rows, block, 0);
      copy.fill(block, first, rows);
    }
    return copy;
  }

  private void fill(Block block, int first, int rows) {
    block.identifiers.forEach(
        (part, values) ->
            System.arraycopy(
                values,
                0,
                identifiers.computeIfAbsent(part, key -> new long[rows]),
                first,
                block.rows));
    block.numbers.forEach(
        (part, values) -> {
          int width = layout.width(part);
          if (part.onGrid()) {
            double[][] matrix = matrices.computeIfAbsent(part, key -> new double[rows][width]);
            for (int i = 0; i < block.rows; i++) {
              System.arraycopy(values, i * width, matrix[first + i], 0, width);
            }
          } else {
            System.arraycopy(
                values,
                0,
                vectors.computeIfAbsent(part, key -> new double[rows]),
                first,
                block.rows);
          }
        });
    double[][] covariates =
        matrices.computeIfAbsent(Part.COVARIATES, key -> new double[rows][block.covariates.length]);
    for (int i = 0; i < block.rows; i++) {
      int row = i;
      Arrays.setAll(covariates[first + i], column -> block.covariates[column][row]);
    }
  }

  @Override
  public long rows() {
    return vectors.get(Part.TREATMENT).length;
  }

  @Override
  public void read(long firstRow, int count, Block block, int offset) {
    int first = (int) firstRow;
    int nodes = layout.grid().size();
    block.numbers.forEach(
        (part, target) -> {
          if (part.onGrid()) {
            double[][] matrix = matrices.get(part);
            for (int i = 0; i < count; i++) {
              System.arraycopy(matrix[first + i], 0, target, (offset + i) * nodes, nodes);
            }
          } else {
            System.arraycopy(vectors.get(part), first, target, offset, count);
          }
        });
    block.identifiers.forEach(
        (part, target) -> System.arraycopy(identifiers.get(part), first, target, offset, count));
    for (int column = 0; column < block.covariates.length; column++) {
      for (int i = 0; i < count; i++) {
        block.covariates[column][offset + i] = matrices.get(Part.COVARIATES)[first + i][column];
      }
    }
  }
}
