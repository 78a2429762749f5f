package org.dosetrim.internal.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.Contrast;
import org.dosetrim.InputException;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Linearisation;
import org.dosetrim.internal.score.Means;
import org.dosetrim.internal.score.Score;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.score.Trimming;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.sums.MomentSums;
import org.dosetrim.internal.sums.ScoredEstimand;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.text.Text;

/** Turns a score's sums into the estimates and the table of a result. */
public final class Inference {
  private final PreparedData data;
  private final ScoredEstimand scored;
  private final Estimand estimand;
  private final Score score;
  private final Assessment assessment;
  private final List<Doubt> doubts = new ArrayList<>();
  private final InfluenceFunction influenceFunction;
  private final Estimates estimates;
  private final Columns table;
  private final double globalPValue;

  public Inference(PreparedData data, ScoredEstimand scored) {
    this.data = data;
    this.scored = scored;
    estimand = scored.estimand();
    score = estimand.score();
    assessment = new Assessment(data, scored);
    double[] values = new double[estimand.rows()];
    double[][] coefficients = new double[values.length][];
    for (int row = 0; row < values.length; row++) {
      Linearisation linearisation = score.linearise(scored.means(row));
      values[row] = score.uncentre(linearisation.estimate(), estimand.model().centre());
      coefficients[row] = scored.sums(row).coefficients(linearisation, scored.dose(row));
      doubts.add(assessment.at(row, values[row]));
      if (!doubts.get(row).leavesAnEstimate()) {
        values[row] = Double.NaN;
        Arrays.fill(coefficients[row], Double.NaN);
      }
    }
    Variances variances = new Variances(data, scored, coefficients);
    if (units() < 2 && estimand.groups().count() == 1) {
      throw new InputException(
          "`cluster` has only one cluster with any weight, but a variance needs at least 2.");
    }
    influenceFunction = variances.influenceFunction();
    estimates =
        new Estimates(
            values,
            variances.covariance(),
            limitedByEvents(variances.df()),
            IntStream.range(0, values.length).mapToDouble(assessment::effectiveN).toArray(),
            scale());
    for (int row = 0; row < values.length; row++) {
      if (doubts.get(row) == Doubt.NONE
          && assessment.hasFewEvents(row, values[row], estimates.spread(row))) {
        doubts.set(row, Doubt.FEW_EVENTS);
      }
    }
    Columns described = describeRows();
    globalPValue =
        estimates.tabulate(described, estimand.settings(), estimand.target() != Target.CURVE);
    table = described.asResult();
  }

  /**
   * The slope of a risk gets its variance from the events in its kernel. Where there are hardly
   * any, the influence values are all small and cannot show how unsure that variance is. So it has
   * at most the 2 (k + 1) degrees of freedom of the upper limit of a Poisson count k.
   */
  private double[] limitedByEvents(double[] df) {
    for (int row = 0; df != null && data.summary.binaryOutcome() && row < df.length; row++) {
      double risk = score.meanInKernel(scored.means(row)) + estimand.model().centre();
      if (!Double.isNaN(risk)) {
        double events = assessment.effectiveN(row) * Math.max(0, Math.min(risk, 1 - risk));
        df[row] = Math.min(df[row], 2 * (events + 1));
      }
    }
    return df;
  }

  private Estimates.Scale scale() {
    if (Setting.CONTRAST.in(estimand.settings()) != Contrast.DIFFERENCE) {
      return Estimates.Scale.RATIO;
    }
    return data.summary.binaryOutcome() && estimand.target() == Target.CURVE
        ? Estimates.Scale.RISK
        : Estimates.Scale.PLAIN;
  }

  private Columns describeRows() {
    Columns rows = new Columns(data.layout.space().labels());
    double[] doses = Setting.AT.in(estimand.settings());
    for (int row = 0; row < doubts.size(); row++) {
      Doubt doubt = doubts.get(row);
      boolean found = doubt != Doubt.NO_THRESHOLD;
      rows.append(
          "dose", doses[scored.dose(row)],
          "threshold",
              found && score.trimming() != Trimming.NONE
                  ? estimand.thresholds()[scored.dose(row)]
                  : Double.NaN,
          "retained", found ? score.retained(scored.means(row)) : Double.NaN,
          "effective_n", found ? assessment.effectiveN(row) : Double.NaN,
          "status", Text.name(doubt.status));
      if (estimand.target() == Target.EFFECT) {
        double[] means =
            doubt == Doubt.NO_SUPPORT
                ? new double[] {Double.NaN, Double.NaN}
                : score.meanOutcomes(scored.means(row), estimates.values()[row]);
        rows.append(
            "reference",
            Setting.REFERENCE.in(estimand.settings()),
            "mean_at_dose",
            means[0],
            "mean_at_reference",
            means[1]);
      }
      rows.appendGroup(estimand.groups().labels(), row / doses.length);
    }
    return rows;
  }

  public Means means(int row) {
    return scored.means(row);
  }

  /**
   * The p-value of no effect at any dose that is ok. It is NaN for a curve, or with no such dose.
   */
  public double globalPValue() {
    return globalPValue;
  }

  public Columns table() {
    return table;
  }

  public List<Doubt> doubts() {
    return doubts;
  }

  public Assessment assessment() {
    return assessment;
  }

  public Estimand estimand() {
    return estimand;
  }

  public Estimates estimates() {
    return estimates;
  }

  /** The clusters, or subjects where there are none, that have any weight in the smallest group. */
  public long units() {
    return scored.groups().stream().mapToLong(MomentSums::weightedUnits).min().orElseThrow();
  }

  /** The mean weight in the main pass. It is 1 unless the rows changed between passes. */
  public double meanWeight() {
    return scored.groups().stream().mapToDouble(MomentSums::totalWeight).sum() / data.model.rows();
  }

  public InfluenceFunction influenceFunction() {
    return influenceFunction;
  }
}
