package org.dosetrim.internal.fitting;

import java.util.List;
import java.util.Map;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.Meter;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.RowSource;

/**
 * The nuisances of a cross-fit, to be copied once into a file or into memory.
 *
 * @param held the parts that are known already, row by row
 */
record FittedRows(
    Layout layout,
    Map<Part, double[]> held,
    List<double[]> covariates,
    Outcomes outcomes,
    Meter meter)
    implements RowSource {
  /**
   * See {@link OutcomeRecipe#finish}. These parts are too large to hold, and are made as they are
   * read.
   */
  interface Outcomes {
    Map<Part, double[]> of(int first, int count);
  }

  @Override
  public long rows() {
    return held.get(Part.TREATMENT).length;
  }

  @Override
  public void read(long firstRow, int count, Block block, int offset) {
    int first = (int) firstRow;
    Map<Part, double[]> made = outcomes.of(first, count);
    StepColumns.divideNodes(layout, made.get(Part.MU), count, block.numbers, offset);
    block.numbers.forEach(
        (part, target) -> {
          int width = layout.width(part);
          if (part != Part.MU && made.containsKey(part)) {
            System.arraycopy(made.get(part), 0, target, offset, count);
          } else if (held.containsKey(part)) {
            System.arraycopy(held.get(part), first * width, target, offset * width, count * width);
          }
        });
    block.identifiers.forEach(
        (part, target) -> {
          double[] codes = held.get(part);
          for (int i = 0; i < count; i++) {
            target[offset + i] = (long) codes[first + i];
          }
        });
    for (int column = 0; column < block.covariates.length; column++) {
      System.arraycopy(covariates.get(column), first, block.covariates[column], offset, count);
    }
    meter.advance(count);
  }
}
