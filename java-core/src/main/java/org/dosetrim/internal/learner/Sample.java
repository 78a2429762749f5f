package org.dosetrim.internal.learner;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.math.RowSets;

/**
 * Rows of the design with a standardised target, to which the members are fitted.
 *
 * @param width how many of the design's columns are used
 * @param y the target, for every row of the design that is in {@code rows}
 * @param offset likewise, the linear predictor that the members add to. It is null for none
 * @param chosen the cells that make up the rows, or null where they are not whole cells
 */
record Sample(
    Inputs inputs,
    int width,
    Loss loss,
    float[] y,
    float[] offset,
    Cells cells,
    boolean[] chosen,
    int[] rows) {
  /** Past this, one held-out fold is enough to choose the shares. */
  static final int MAX_SMALL_ROWS = 5000;

  private static final int BLOCK_ROWS = 2048;

  float[][] z() {
    return inputs.design().z();
  }

  Scale scale(int column) {
    return inputs.design().scales()[column];
  }

  float[] weights() {
    return cells.weights;
  }

  int covariates() {
    return inputs.covariates;
  }

  int[] doseColumns() {
    return IntStream.range(covariates(), width).toArray();
  }

  /** Whether there are too many covariates to give each pair a product. */
  boolean wide() {
    return covariates() > Basis.MAX_PAIRED;
  }

  List<BinnedAxis> axes() {
    return inputs.design().axes().stream()
        .filter(each -> each.axis().columns()[0] < width)
        .toList();
  }

  /** Those that a structure uses, with null for the others. */
  Axis[] axesOf(Structure structure) {
    List<BinnedAxis> all = axes();
    Axis[] used = new Axis[all.size()];
    for (Term term : structure.terms()) {
      Arrays.stream(term.axes()).forEach(axis -> used[axis] = all.get(axis).axis());
    }
    return used;
  }

  /** The same rows, with a structure as their offset. */
  Sample after(Structure structure) {
    List<BinnedAxis> axes = axes();
    Axis[] used = axesOf(structure);
    Structure.Points none = new Structure.Points(new float[width][], new char[used.length][], 1);
    float[] values = new float[y.length];
    for (int from = 0; from < rows.length; from += BLOCK_ROWS) {
      int[] block = Arrays.copyOfRange(rows, from, Math.min(rows.length, from + BLOCK_ROWS));
      float[][] z = new float[width][];
      Arrays.setAll(z, column -> RowSets.pick(z()[column], block));
      char[][] bins = new char[used.length][];
      Arrays.setAll(bins, k -> used[k] == null ? null : RowSets.pick(axes.get(k).bins(), block));
      double[] eta =
          structure.overNodes(used, new Structure.Points(z, bins, block.length), none)[0];
      for (int i = 0; i < block.length; i++) {
        values[block[i]] = (float) eta[i];
      }
    }
    return new Sample(inputs, width, loss, y, values, cells, chosen, rows);
  }

  /** That of the rows from {@code which[from]} on. */
  double[] offset(int[] which, int from, int count) {
    return offset == null ? new double[count] : TermBlock.gather(offset, which, from, count);
  }

  /** One row of each subject, with the dose as its target. A dose's levels count 1 each. */
  Sample ofDose() {
    BinnedAxis dose = axes().get(axes().size() - 1);
    float[] values = new float[y.length];
    for (int row : rows) {
      values[row] =
          dose.axis().ordered()
              ? (float) Basis.factor(z()[dose.axis().columns()[0]][row])
              : dose.bins()[row] / (float) dose.axis().bins();
    }
    int[] once =
        inputs.firstRows == null
            ? rows
            : Arrays.stream(rows).filter(inputs.firstRows::get).toArray();
    return new Sample(inputs, covariates(), Loss.GAUSSIAN, values, null, cells, null, once);
  }

  /** The part that lies in the cells that meet a condition. */
  Sample within(IntPredicate condition) {
    boolean[] fewer = cells.choose(cell -> chosen[cell] && condition.test(cell));
    return new Sample(inputs, width, loss, y, offset, cells, fewer, cells.rows(fewer));
  }

  Sample only(int[] some) {
    return new Sample(inputs, width, loss, y, offset, cells, null, some);
  }

  /** The weighted moments and the range of the target. */
  MeanVariance target() {
    MeanVariance moments = new MeanVariance();
    for (int row : rows) {
      moments.add(y[row], cells.weights[row]);
    }
    return moments;
  }

  /** Selected terms recur only among large fits, so small ones have nothing to share. */
  double[] gram(Basis basis) {
    boolean recurs = !wide() || rows.length > MAX_SMALL_ROWS;
    return chosen != null && recurs && cells.canShare(basis)
        ? cells.gram(basis, chosen, this)
        : Gram.of(basis, this, rows);
  }

  void checkRunning() {
    inputs.workers.checkRunning();
  }
}
