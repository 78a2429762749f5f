package org.dosetrim.internal.fitting;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.dosetrim.Progress;
import org.dosetrim.internal.crossfit.Offset;
import org.dosetrim.internal.crossfit.Step;
import org.dosetrim.internal.learner.GridModel;

/** Fits a step's learner to every fold of every draw: in this JVM, or in R or Python. */
public interface StepFitter {
  /** Copies some rows of a matrix, row by row. */
  interface Rows {
    void read(int first, int count, double[] out);
  }

  /** Gives the rows of some consecutive subjects, row by row. */
  interface OfSubjects {
    double[] read(int first, int count);
  }

  /**
   * A step's out-of-fold predictions.
   *
   * @param width how many there are in a row
   * @param mean their mean over the draws. Over the grid it is too large to hold, and is made as it
   *     is read
   * @param byDraw each draw's own, where there is one in a row
   * @param models those of each draw's folds in turn, or none if they are not in this JVM
   */
  record Predictions(int width, Rows mean, double[][] byDraw, List<GridModel> models) {
    /** From each draw's one prediction for each row. */
    static Predictions ofDraws(double[][] byDraw, List<GridModel> models) {
      Rows mean =
          (first, count, out) -> {
            Arrays.fill(out, 0, count, 0);
            for (double[] draw : byDraw) {
              for (int i = 0; i < count; i++) {
                out[i] += draw[first + i] / byDraw.length;
              }
            }
          };
      return new Predictions(1, mean, byDraw, models);
    }

    OfSubjects bySubject(Step step) {
      int each = step.rowsEach();
      int numbers = each * width;
      return (first, count) -> {
        double[] values = new double[Math.multiplyExact(count, numbers)];
        mean.read(first * each, count * each, values);
        return values;
      };
    }

    /** With the step's offset put back, if it has one. */
    Predictions restored(Step step) {
      Offset offset = step.offset();
      if (offset == null) {
        return this;
      }
      if (step.predictAt() != Step.PredictAt.GRID) {
        return ofDraws(
            Stream.of(byDraw)
                .map(draw -> offset.restored(step.target(), draw))
                .toArray(double[][]::new),
            models);
      }
      Rows shifted =
          (first, count, out) -> {
            mean.read(first, count, out);
            for (int i = 0; i < count * width; i++) {
              out[i] += offset.values()[first + i / width];
            }
          };
      return new Predictions(width, shifted, null, models);
    }
  }

  /** There is a target for each draw. Progress is that of this step alone. */
  Predictions fit(Step step, StepRows rows, double[][] targets, Progress progress);
}
