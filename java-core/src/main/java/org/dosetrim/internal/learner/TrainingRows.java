package org.dosetrim.internal.learner;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dosetrim.Learner;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.math.RowSets;

/**
 * The rows outside one fold.
 *
 * @param width how many of the inputs' columns are used: the covariates, or all
 * @param whole the target of every row
 * @param rows those that have weight and lie outside the fold
 */
public record TrainingRows(
    Inputs inputs,
    int width,
    Learner.Family family,
    double[] whole,
    Cells cells,
    int fold,
    int[] rows,
    long seed)
    implements Learner.Training {
  public TrainingRows(
      Inputs inputs,
      int width,
      Learner.Family family,
      double[] whole,
      Cells cells,
      int fold,
      long seed) {
    this(inputs, width, family, whole, cells, fold, cells.rows(outside(cells, fold)), seed);
  }

  static boolean[] outside(Cells cells, int fold) {
    return cells.choose(cell -> cell / Cells.INNER != fold);
  }

  /** The weighted mean, where a constant target or a lack of columns leaves nothing to learn. */
  public Optional<GridModel> trivialModel() {
    if (width > 0 && Arrays.stream(rows).anyMatch(row -> whole[row] != whole[rows[0]])) {
      return Optional.empty();
    }
    MeanVariance target = new MeanVariance();
    Arrays.stream(rows).forEach(row -> target.add(whole[row], cells.given[row]));
    return Optional.of(new GridModel.Constant(target.mean()));
  }

  @Override
  public List<String> names() {
    return inputs.names.subList(0, width);
  }

  @Override
  public double[][] columns() {
    return RowSets.pick(inputs.columns.subList(0, width), rows);
  }

  @Override
  public double[] target() {
    return RowSets.pick(whole, rows);
  }

  @Override
  public double[] weights() {
    return RowSets.pick(cells.given, rows);
  }

  @Override
  public long[] clusters() {
    return Arrays.stream(rows)
        .mapToLong(row -> inputs.clusters == null ? row : (long) inputs.clusters[row])
        .toArray();
  }
}
