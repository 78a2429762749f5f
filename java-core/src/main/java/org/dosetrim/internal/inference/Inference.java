package org.dosetrim.internal.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dosetrim.Contrast;
import org.dosetrim.InputException;
import org.dosetrim.Interval;
import org.dosetrim.Status;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Linearisation;
import org.dosetrim.internal.score.Means;
import org.dosetrim.internal.score.Readout;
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
  private final Fit fit;
  private final ScoredEstimand scored;
  private final Estimand estimand;
  private final Assessment assessment;
  private final List<Doubt> doubts = new ArrayList<>();
  private final InfluenceFunction influenceFunction;
  private final Estimates estimates;
  private final Columns table;
  private final GlobalTests tests;

  /** Each group has so many estimates: those of the table, and then any terms of a test. */
  private final int width;

  private final int doses;

  public Inference(PreparedData data, Fit fit) {
    this.data = data;
    this.fit = fit;
    scored = fit.scored();
    estimand = scored.estimand();
    assessment = new Assessment(data, fit);
    width = scored.scoring().width();
    doses = estimand.thresholds().length;
    double[] values = new double[estimand.groups().count() * width];
    Variances variances = new Variances(data, scored, linearise(values));
    if (units() < 2 && estimand.groups().count() == 1) {
      throw new InputException(
          "`cluster` has only one cluster with any weight, but a variance needs at least 2.");
    }
    Estimates all =
        new Estimates(values, variances.covariance(), variances.df(), null, Estimates.Scale.PLAIN);
    int[] rows = IntStream.range(0, values.length).filter(i -> i % width < doses).toArray();
    influenceFunction = variances.influenceFunction().select(rows);
    estimates = ofTable(all.select(rows));
    for (int row = 0; row < rows.length; row++) {
      if (doubts.get(row) == Doubt.NONE) {
        doubts.set(row, assessment.doubt(row, estimates));
      }
    }
    Columns described = describeRows();
    double byLargest =
        estimates.tabulate(described, estimand.settings(), estimand.target() != Target.CURVE);
    tests = GlobalTests.of(shapeTerms(all), byLargest, estimand.target() == Target.EFFECT);
    table = described.asResult();
  }

  /** Fills in the values, notes the rows that have none, and gives the influence coefficients. */
  private double[][] linearise(double[] values) {
    double[][] coefficients = new double[values.length][];
    for (int i = 0; i < values.length; i++) {
      Readout readout = scored.scoring().readout(i / width);
      MomentSums sums = scored.groups().get(i / width);
      Linearisation linearisation = readout.linearise(sums.at(i % width));
      values[i] = readout.uncentre(linearisation.estimate(), estimand.model().centre());
      coefficients[i] = sums.coefficients(linearisation, i % width);
      if (i % width < doses) {
        Doubt absence = assessment.absence(doubts.size(), values[i]);
        doubts.add(absence);
        values[i] = absence == Doubt.NONE ? values[i] : Double.NaN;
      }
      if (Double.isNaN(values[i])) {
        Arrays.fill(coefficients[i], Double.NaN);
      }
    }
    return coefficients;
  }

  private Estimates ofTable(Estimates sampled) {
    Estimates whole =
        fit.withSmoothingError(
            new Estimates(
                sampled.values(),
                sampled.covariance(),
                Setting.INTERVAL.in(estimand.settings()) == Interval.T ? sampled.df() : null,
                Matrices.vector(doubts.size(), assessment::effectiveN),
                scale()));
    limitByEvents(whole.df());
    return whole;
  }

  /**
   * Null where there are none. A group is left out if too little informs any of its comparisons. A
   * curve that the spline cannot follow is no reason to doubt that it is one.
   */
  private ShapeTerms shapeTerms(Estimates all) {
    if (width == doses) {
      return null;
    }
    IntPredicate informed =
        group ->
            IntStream.range(group * doses, (group + 1) * doses)
                .anyMatch(row -> Set.of(Status.OK, Status.MISFIT).contains(doubts.get(row).status));
    int[] terms = IntStream.range(0, all.values().length).filter(i -> i % width >= doses).toArray();
    Estimates found = all.select(terms);
    Arrays.setAll(
        found.values(), i -> informed.test(terms[i] / width) ? found.values()[i] : Double.NaN);
    LongSummaryStatistics units =
        scored.groups().stream().mapToLong(MomentSums::weightedUnits).summaryStatistics();
    // Groups may share their clusters.
    return new ShapeTerms(
        found, width - doses, data.model.design().clustered() ? units.getMax() : units.getSum());
  }

  /**
   * The slope of a risk gets its variance from the events near its dose. Where there are hardly
   * any, the influence values are all small and cannot show how unsure that variance is. So it has
   * at most the 2 (k + 1) degrees of freedom of the upper limit of a Poisson count k.
   */
  private void limitByEvents(double[] df) {
    for (int row = 0; df != null && data.summary.binaryOutcome() && row < df.length; row++) {
      double risk = scored.readout(row).meanNearby(scored.means(row)) + estimand.model().centre();
      if (!Double.isNaN(risk)) {
        double events = assessment.effectiveN(row) * Math.max(0, Math.min(risk, 1 - risk));
        df[row] = Math.min(df[row], 2 * (events + 1));
      }
    }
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
    double[] at = Setting.AT.in(estimand.settings());
    for (int row = 0; row < doubts.size(); row++) {
      Doubt doubt = doubts.get(row);
      boolean found = doubt != Doubt.NO_THRESHOLD;
      rows.append(
          "dose", at[scored.dose(row)],
          "threshold",
              found && scored.readout(row).trimming() != Trimming.NONE
                  ? estimand.thresholds()[scored.dose(row)]
                  : Double.NaN,
          "retained", found ? assessment.retained(row) : Double.NaN,
          "effective_n", found ? assessment.effectiveN(row) : Double.NaN,
          "status", Text.name(doubt.status));
      if (estimand.target() == Target.EFFECT) {
        double[] means =
            doubt == Doubt.NO_SUPPORT
                ? new double[] {Double.NaN, Double.NaN}
                : scored.readout(row).meanOutcomes(scored.means(row), estimates.values()[row]);
        rows.append(
            "reference",
            Setting.REFERENCE.in(estimand.settings()),
            "mean_at_dose",
            means[0],
            "mean_at_reference",
            means[1]);
      }
      rows.appendGroup(estimand.groups().labels(), row / doses);
    }
    return rows;
  }

  public Means means(int row) {
    return scored.means(row);
  }

  /** A slope's may take passes of their own. */
  public GlobalTests tests() {
    return fit.testedThrough()
        .map(effects -> new Inference(data, effects).tests.shape().withoutZero())
        .map(shape -> GlobalTests.of(shape, tests.global(), false))
        .orElse(tests);
  }

  public Fit fit() {
    return fit;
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
