package org.dosetrim.internal.data;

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
