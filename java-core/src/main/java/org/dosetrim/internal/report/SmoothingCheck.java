package org.dosetrim.internal.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Estimator;
import org.dosetrim.Settings;
import org.dosetrim.Status;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.engine.SettingsCheck;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.quadrature.KernelSmoothing;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Moment;
import org.dosetrim.internal.score.Scores;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.score.Trimming;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.sums.SubjectScorer;
import org.dosetrim.internal.text.Text;

/**
 * Whether smoothing over doses moves an estimate by a standard error or more. The outcome's model
 * can show that, and so can the bend of the estimates themselves where that model is too stiff.
 */
final class SmoothingCheck {
  /** The shift is a mean of smooth predictions, which a few rows give well enough. */
  private static final int SAMPLED_ROWS = 400;

  /** The level of the tests that keep noise from raising the warning. */
  private static final double ALPHA = 0.01;

  /** With too few doses for such a test, a shift must be this many standard errors. */
  private static final double UNTESTED_SHIFT = 3;

  private final PreparedData data;
  private final Estimand estimand;
  private final Estimates estimates;
  private final List<DoseEstimate> rows;
  private final double[] doses;

  /** The rows that are ok and are smoothed. */
  private final int[] usable;

  private SmoothingCheck(PreparedData data, Inference inference) {
    this.data = data;
    estimand = inference.estimand();
    estimates = inference.estimates();
    rows = inference.table().doseEstimates();
    doses = estimand.doses();
    usable =
        IntStream.range(0, rows.size())
            .filter(row -> rows.get(row).status() == Status.OK && estimates.spread(row) > 0)
            .toArray();
  }

  static Optional<String> warning(PreparedData data, Inference inference) {
    Settings settings = inference.estimand().settings();
    if (Setting.DEBIAS.in(settings)
        || !(inference.estimand().smoothing() instanceof KernelSmoothing smoothing)) {
      return Optional.empty();
    }
    SmoothingCheck check = new SmoothingCheck(data, inference);
    double[] byModel = check.shiftsByModel();
    double deviation = smoothing.bandwidth() * Math.sqrt(smoothing.kernel().variance);
    List<DoseEstimate> moved =
        Arrays.stream(check.usable)
            .filter(
                row ->
                    Math.abs(byModel[row]) >= check.estimates.spread(row)
                        || check.bends(row, deviation))
            .mapToObj(check.rows::get)
            .toList();
    boolean possible =
        SettingsCheck.takesSignedWeights(settings) && !Setting.TRIM.givenIn(settings);
    return Text.when(
        !moved.isEmpty(),
        "Smoothing over doses moves the estimate by about a standard error or more at %s, so the interval may miss the value at the dose itself. Set `debias` to true%s, or narrow `bandwidth`.",
        Study.of(data.layout, 0).describe(moved),
        possible ? "" : ", with the trimmed estimator and a fixed `threshold`");
  }

  /** On the symmetric scale, or zero where the estimates show no sign that the dose matters. */
  private double[] shiftsByModel() {
    double[] shifts = new double[rows.size()];
    boolean testable = usable.length > 2;
    if (estimand.target() == Target.SLOPE || usable.length == 0 || (testable && !doseMatters())) {
      return shifts;
    }
    double[] atDoses = meanShifts();
    for (int row : usable) {
      double shift = atDoses[row % doses.length];
      double atReference = estimand.target() == Target.EFFECT ? atDoses[doses.length] : 0;
      shifts[row] =
          estimates.scale() == Estimates.Scale.RATIO
              ? shift / rows.get(row).meanAtDose() - atReference / rows.get(row).meanAtReference()
              : shift - atReference;
      shifts[row] =
          testable || Math.abs(shifts[row]) >= UNTESTED_SHIFT * estimates.spread(row)
              ? shifts[row]
              : 0;
    }
    return shifts;
  }

  private boolean doseMatters() {
    if (estimand.target() == Target.EFFECT) {
      return Arrays.stream(usable).anyMatch(row -> estimates.pValue(row) < ALPHA / usable.length);
    }
    double[][] weights = new double[usable.length][rows.size()];
    for (int i = 0; i < usable.length; i++) {
      int group = usable[i] / doses.length;
      weights[i][usable[i]] += 1;
      weights[i][
              Arrays.stream(usable)
                  .filter(row -> row / doses.length == group)
                  .findFirst()
                  .orElseThrow()] -=
          1;
    }
    Estimates differences = estimates.map(weights);
    return IntStream.range(0, usable.length)
        .anyMatch(i -> differences.pValue(i) < ALPHA / usable.length);
  }

  /** At each dose and any reference, sum(m - s mu(X, a)) / sum(s) over some of the subjects. */
  private double[] meanShifts() {
    double[] evaluated = estimand.score().evaluatedDoses(doses);
    Settings asCurve =
        estimand
            .settings()
            .with("trim", null)
            .with(
                "estimator",
                estimand.score().trimming() == Trimming.NONE ? Estimator.UNTRIMMED : null)
            .at(Arrays.stream(evaluated).map(estimand.space()::user).toArray());
    Estimand curve =
        new Estimand(
            data.model,
            Target.CURVE,
            asCurve,
            Groups.NONE,
            estimand.thresholdsAt(evaluated),
            List.of());
    SubjectScorer.Tables tables =
        SubjectScorer.Tables.of(curve, Scores.withPluginParts(curve.score()));
    Pass.Summarise<double[][]> summarise =
        blocks -> {
          double[][] sums = new double[2][evaluated.length];
          SubjectScorer subject = new SubjectScorer(tables);
          subject.scoreEach(
              blocks.sample(SAMPLED_ROWS, tables.model().rows()),
              (block, row, moments) -> {
                for (int d = 0; d < evaluated.length; d++) {
                  double s = moments.of(Moment.PLUGIN_DEN)[d];
                  sums[0][d] +=
                      subject.samplingWeight()
                          * (moments.of(Moment.PLUGIN_NUM)[d] - s * subject.mu(d));
                  sums[1][d] += subject.samplingWeight() * s;
                }
              });
          return sums;
        };
    double[][] sums =
        data.runner.run(
            new Pass<>(
                "checking the smoothing", Part.BOTH_MODELS, summarise, Pass.each(Pass::add)));
    return IntStream.range(0, evaluated.length).mapToDouble(d -> sums[0][d] / sums[1][d]).toArray();
  }

  /**
   * Smoothing adds about half the kernel's variance times the second derivative. In an effect that
   * mostly cancels against the reference's, so only the model can tell.
   */
  private boolean bends(int row, double deviation) {
    int below = neighbour(row, -deviation);
    int above = neighbour(row, deviation);
    if (estimand.target() == Target.EFFECT || below < 0 || above < 0) {
      return false;
    }
    double down = dose(row) - dose(below);
    double up = dose(above) - dose(row);
    double[][] weights = new double[1][rows.size()];
    weights[0][below] = deviation * deviation / (down * (down + up));
    weights[0][above] = deviation * deviation / (up * (down + up));
    weights[0][row] = -weights[0][below] - weights[0][above];
    Estimates bias = estimates.map(weights);
    return Math.abs(bias.values()[0]) >= estimates.spread(row)
        && bias.pValue(0) < ALPHA / usable.length;
  }

  /**
   * The usable row of the same group that is nearest to a step away, within a factor of 2, or -1.
   */
  private int neighbour(int row, double step) {
    IntToDoubleFunction steps = other -> (dose(other) - dose(row)) / step;
    return Arrays.stream(usable)
        .filter(
            other ->
                other / doses.length == row / doses.length
                    && steps.applyAsDouble(other) >= 0.5
                    && steps.applyAsDouble(other) <= 2)
        .boxed()
        .min(Comparator.comparingDouble(other -> Math.abs(steps.applyAsDouble(other) - 1)))
        .orElse(-1);
  }

  private double dose(int row) {
    return doses[row % doses.length];
  }
}
