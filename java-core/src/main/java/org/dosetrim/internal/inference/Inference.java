package org.dosetrim.internal.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dosetrim.InputException;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Linearisation;
import org.dosetrim.internal.score.Means;
import org.dosetrim.internal.score.Score;
import org.dosetrim.internal.score.Trimming;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.sums.ScoredEstimand;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.text.Text;

/** Turns a score's sums into the estimates and the table of a result. */
public final class Inference {
  private final ScoredEstimand scored;
  private final Estimand estimand;
  private final Score score;
  private final Assessment assessment;
  private final List<Doubt> doubts = new ArrayList<>();
  private final double[][] coefficients;
  private final Estimates estimates;
  private final Columns table;
  private double globalPValue = Double.NaN;

  public Inference(PreparedData data, ScoredEstimand scored) {
    this.scored = scored;
    estimand = scored.estimand();
    score = estimand.score();
    if (units() < 2) {
      throw new InputException(
          "`cluster` has only one cluster with any weight, but a variance needs at least 2.");
    }
    assessment = new Assessment(data, scored);
    double[] values = new double[estimand.doses().length];
    coefficients = new double[values.length][];
    for (int d = 0; d < values.length; d++) {
      Linearisation linearisation = score.linearise(means(d));
      values[d] = score.uncentre(linearisation.estimate(), estimand.model().centre());
      coefficients[d] = scored.sums().coefficients(linearisation, d);
      doubts.add(assessment.at(d, values[d]));
      if (!doubts.get(d).leavesAnEstimate()) {
        values[d] = Double.NaN;
        Arrays.fill(coefficients[d], Double.NaN);
      }
    }
    boolean risks = data.summary.binaryOutcome() && score.minOfRisks() == 0;
    estimates = new Estimates(values, scored.sums().covariance(coefficients), risks);
    table = new Columns(data.layout.space().labels()).put("dose", estimand.doses());
    tabulate();
  }

  private void tabulate() {
    double level = Setting.LEVEL.in(estimand.settings());
    long seed = Setting.SEED.in(estimand.settings());
    SupT largest = new SupT(estimates.covariance(), seed);
    estimates.withBands(estimates.withIntervals(table, level), largest, level);
    for (int d = 0; d < doubts.size(); d++) {
      boolean found = doubts.get(d) != Doubt.NO_THRESHOLD;
      table.append(
          "threshold",
              found && score.trimming() != Trimming.NONE ? estimand.thresholds()[d] : Double.NaN,
          "retained", found ? score.retained(means(d)) : Double.NaN,
          "effective_n", found ? assessment.effectiveN(d) : Double.NaN,
          "status", Text.name(doubts.get(d).status));
    }
    if (estimand.isEffect()) {
      doubts.forEach(doubt -> table.append("reference", estimand.reference()));
      estimates.withPValues(table);
      Estimates trusted = estimates.only(d -> doubts.get(d) == Doubt.NONE);
      boolean all = trusted.values().length == doubts.size();
      globalPValue = trusted.globalPValue(all ? largest : new SupT(trusted.covariance(), seed));
    }
  }

  public Means means(int dose) {
    return scored.sums().at(dose);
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

  /** The number of clusters, or of subjects where there are none, that have any weight. */
  public long units() {
    return scored.sums().weightedUnits();
  }

  /** The mean weight in the main pass. It is 1 unless the rows changed between passes. */
  public double meanWeight() {
    return scored.sums().meanWeight();
  }

  public InfluenceFunction influenceFunction(long checksum) {
    return new InfluenceFunction(checksum, coefficients);
  }
}
