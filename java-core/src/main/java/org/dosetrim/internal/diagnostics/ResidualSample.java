package org.dosetrim.internal.diagnostics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.model.Expectations;
import org.dosetrim.internal.model.NuisanceModel;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.model.UnitCursor;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;

/**
 * What both models missed in a bounded sample of the subjects, by column. A cluster's rows are
 * neighbours.
 *
 * @param share of all the subjects
 * @param units each row's cluster, or its own number
 * @param outcome its residual at the subject's own dose
 * @param doses the residual of the dose, and of any zero. Levels with no order have one each
 * @param fitted the expected dose, and the expected outcome
 * @param covariates standardised within the sample
 */
record ResidualSample(
    double share,
    double[] units,
    double[] weights,
    double[] outcome,
    List<double[]> doses,
    List<double[]> fitted,
    List<double[]> covariates) {
  /** As in the default learner's search, what it misses is a steady share of the standard error. */
  private static final double ROWS_PER_ROOT = 100;

  private static final double MAX_VALUES = 1e6;
  private static final int MAX_LEVELS = 8;

  /** The places in a subject's numbers. The dose's residuals follow, and then the covariates. */
  private static final int UNIT = 0;

  private static final int WEIGHT = 1;
  private static final int OUTCOME = 2;
  private static final int FITTED = 3;
  private static final int DOSES = 5;

  static ResidualSample of(PreparedData data) {
    NuisanceModel model = data.model;
    int parts =
        !data.layout.space().hasTrend()
            ? Math.min(MAX_LEVELS, model.grid().size())
            : data.layout.has(Part.ZERO_PROBABILITY) ? 2 : 1;
    int width = DOSES + parts + data.layout.covariates().size();
    double wanted = Math.min(ROWS_PER_ROOT * Math.sqrt((double) model.rows()), MAX_VALUES / width);
    double share = Math.min(1, wanted / model.rows());
    Pass.Summarise<ArrayList<double[]>> summarise =
        blocks -> {
          ArrayList<double[]> rows = new ArrayList<>();
          Expectations expected = new Expectations(model, false);
          Subject subject = expected.newSubject();
          UnitCursor cursor = new UnitCursor(model.design());
          long[] unit = {-1};
          blocks.forEachRow(
              (block, row) -> {
                unit[0] = cursor.enters(block, row) || unit[0] < 0 ? block.origin[row] : unit[0];
                if (new SplitMix64(block.origin[row]).nextDouble() < share
                    && subject.moveTo(block, row).contributesOwnDose()) {
                  rows.add(numbers(model, expected, subject, block, row, parts));
                  rows.get(rows.size() - 1)[UNIT] = unit[0];
                }
              });
          rows.removeIf(numbers -> !Double.isFinite(Matrices.sum(numbers)));
          return rows;
        };
    Pass.Merge<ArrayList<double[]>> merge =
        (left, right) -> {
          left.addAll(right);
          return left;
        };
    List<double[]> rows =
        data.runner.run(
            new Pass<>(
                    "looking for confounding that is left",
                    Part.with(Part.BOTH_MODELS, Part.COVARIATES),
                    summarise,
                    merge)
                .overUnits(data.layout));
    List<double[]> columns =
        List.of(Matrices.matrix(width, rows.size(), (column, row) -> rows.get(row)[column]));
    return new ResidualSample(
        share,
        columns.get(UNIT),
        columns.get(WEIGHT),
        columns.get(OUTCOME),
        columns.subList(DOSES, DOSES + parts),
        columns.subList(FITTED, DOSES),
        columns.subList(DOSES + parts, width).stream().map(ResidualSample::standardised).toList());
  }

  private static double[] numbers(
      NuisanceModel model,
      Expectations expected,
      Subject subject,
      Block block,
      int row,
      int parts) {
    double[] numbers = new double[DOSES + parts + block.covariates.length];
    expected.read(subject, block, row);
    numbers[WEIGHT] = subject.weight();
    numbers[OUTCOME] = subject.outcomeFactor() * (subject.outcome() - subject.ownMu());
    numbers[FITTED] = expected.dose();
    numbers[FITTED + 1] = expected.outcome();
    if (model.layout().space().hasTrend()) {
      numbers[DOSES] = subject.atZero() ? 0 : expected.valueOf(subject.dose()) - expected.dose();
      Arrays.fill(
          numbers,
          DOSES + 1,
          DOSES + parts,
          (subject.atZero() ? 1 : 0) - subject.zeroProbability());
    } else {
      // Past the limit, levels share a residual.
      int levels = model.grid().size();
      numbers[DOSES + model.grid().indexOf(subject.dose()) % parts] = 1;
      for (int level = 0; level < levels; level++) {
        numbers[DOSES + level % parts] -= block.get(Part.DENSITY)[row * levels + level];
      }
    }
    for (int column = 0; column < block.covariates.length; column++) {
      numbers[DOSES + parts + column] = block.covariates[column][row];
    }
    return numbers;
  }

  private static double[] standardised(double[] values) {
    MeanVariance spread = MeanVariance.of(values);
    double mean = spread.mean();
    double perUnit = spread.sd() > 0 ? 1 / spread.sd() : 0;
    return Matrices.vector(values.length, row -> (values[row] - mean) * perUnit);
  }

  /** If not, the expected dose only tells the folds apart, whose errors are no confounding. */
  boolean predictsDose() {
    double[] expected = standardised(fitted.get(0));
    return Matrices.dot(expected, fitted.get(0)) + Matrices.dot(expected, doses.get(0)) > 0;
  }

  int rows() {
    return weights.length;
  }
}
