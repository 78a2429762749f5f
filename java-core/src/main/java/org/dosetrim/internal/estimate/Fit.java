package org.dosetrim.internal.estimate;

import java.util.List;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Status;
import org.dosetrim.internal.data.Block;
import org.dosetrim.internal.data.Blocks;
import org.dosetrim.internal.data.LocalRunner;
import org.dosetrim.internal.data.Part;

/** Everything that one estimate produced. */
public final class Fit {
  /** A row of the table. What does not exist is NaN. */
  public record Row(
      double dose,
      double estimate,
      double stdError,
      double confLow,
      double confHigh,
      double bandLow,
      double bandHigh,
      double threshold,
      double retained,
      double effectiveN,
      double pValue,
      Status status)
      implements DoseEstimate {}

  /** Takes the influence values of some rows, row-major. */
  public interface InfluenceSink {
    void accept(int rows, double[] values);
  }

  public final Request request;
  public final Estimand estimand;
  public final List<Row> rows;
  public final double[][] covariance;
  public final double globalPValue;
  public final List<TuningPath> tuning;

  /** The number of clusters, or of subjects where there are none, that have any weight. */
  public final long units;

  private final List<Linearisation> linearisations;

  Fit(
      Request request,
      Thresholds.Solved solved,
      List<Linearisation> linearisations,
      List<Row> rows,
      double[][] covariance,
      double globalPValue,
      List<TuningPath> tuning) {
    this.request = request;
    estimand = solved.estimand();
    units = solved.tally().weightedUnits;
    this.linearisations = linearisations;
    this.rows = rows;
    this.covariance = covariance;
    this.globalPValue = globalPValue;
    this.tuning = tuning;
  }

  /** Scores the rows again, in order, and gives each one's influence value at each dose. */
  public void influence(LocalRunner runner, InfluenceSink sink) {
    int doses = rows.size();
    Scorer scorer = new Scorer(Scorer.Plan.of(estimand));
    Blocks blocks = runner.inOrder("computing influence values", Part.BOTH_MODELS);
    for (Block block = blocks.next(); block != null; block = blocks.next()) {
      double[] values = new double[block.rows * doses];
      scorer.load(block);
      for (int row = 0; row < block.rows; row++) {
        Scores scores = scorer.score(row);
        for (int d = 0; d < doses; d++) {
          values[row * doses + d] = linearisations.get(d).influence(scores.num[d], scores.den[d]);
        }
      }
      sink.accept(block.rows, values);
    }
  }
}
