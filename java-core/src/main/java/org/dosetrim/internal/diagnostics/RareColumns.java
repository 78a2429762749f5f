package org.dosetrim.internal.diagnostics;

import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.text.SmallCells;

/** The covariates in which all but a few subjects have 0, or 1, as in that of a rare category. */
public record RareColumns(List<String> names) {
  public static RareColumns of(PreparedData data) {
    return data.once(RareColumns.class, () -> new RareColumns(find(data)));
  }

  private static List<String> find(PreparedData data) {
    List<String> names = data.layout.covariates();
    int columns = names.size();
    if (columns == 0) {
      return names;
    }
    Pass.Summarise<double[][]> count =
        blocks -> {
          double[][] unlike = new double[2][columns];
          blocks.forEachRow(
              (block, row) -> {
                for (int j = 0; j < columns && block.weight(row) > 0; j++) {
                  unlike[0][j] += block.covariates[j][row] == 0 ? 0 : 1;
                  unlike[1][j] += block.covariates[j][row] == 1 ? 0 : 1;
                }
              });
          return unlike;
        };
    double[][] unlike =
        data.runner.run(
            new Pass<>(
                "finding rare categories",
                Part.with(Part.DOSES, Part.COVARIATES),
                count,
                Pass.each(Pass::add)));
    return IntStream.range(0, columns)
        .filter(j -> Math.min(unlike[0][j], unlike[1][j]) < SmallCells.FEWEST)
        .mapToObj(names::get)
        .toList();
  }
}
