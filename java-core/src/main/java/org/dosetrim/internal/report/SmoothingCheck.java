package org.dosetrim.internal.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
import org.dosetrim.internal.score.Score;
import org.dosetrim.internal.score.Scores;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.score.Trimming;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.sums.ResidualShift;
import org.dosetrim.internal.sums.SubjectScorer;
import org.dosetrim.internal.text.Text;

/**
 * Whether smoothing over doses moves an estimate by a standard error or more. That is how far it
 * moves under less biased weights, in the outcome's model and in its residuals together. The change
 * of population with the dose is left out, since it does not hide an effect.
 */
final class SmoothingCheck {
  /** The shift is a mean of smooth predictions, which a few rows give well enough. */
  private static final int SAMPLED_ROWS = 150;

  /** Residuals are noisy, but a bias that this many rows miss is one that the model can follow. */
  private static final int RESIDUAL_ROWS = 8000;

  /** The level of the test that keeps noise in a slope from raising the warning. */
  private static final double ALPHA = 0.01;

  /** A shift of this many standard errors in the model needs no support from the residuals. */
  private static final double CLEAR_SHIFT = 2;

  private final PreparedData data;
  private final Inference inference;
  private final Estimand estimand;
  private final Estimates estimates;
  private final List<DoseEstimate> rows;
  private final double[] doses;

  /** The rows that are ok and are smoothed. */
  private final int[] usable;

  private SmoothingCheck(PreparedData data, Inference inference) {
    this.data = data;
    this.inference = inference;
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
    if (!(inference.estimand().smoothing() instanceof KernelSmoothing smoothing)) {
      return Optional.empty();
    }
    SmoothingCheck check = new SmoothingCheck(data, inference);
    List<DoseEstimate> moved =
        Arrays.stream(check.usable)
            .filter(check.moves(smoothing))
            .mapToObj(check.rows::get)
            .toList();
    boolean possible =
        SettingsCheck.takesSignedWeights(settings) && !Setting.TRIM.givenIn(settings);
    String advice =
        smoothing.debias()
            ? "Narrow"
            : possible
                ? "Set `debias` to true, or narrow"
                : "Set `debias` to true, with the trimmed estimator and a fixed `threshold`, or narrow";
    return Text.when(
        !moved.isEmpty(),
        "Smoothing over doses moves the estimate by about a standard error or more at %s, so the interval may miss the value at the dose itself. %s `bandwidth`.",
        Study.of(data.layout, 0).describe(moved),
        advice);
  }

  private IntPredicate moves(KernelSmoothing smoothing) {
    if (usable.length == 0) {
      return row -> false;
    }
    if (estimand.target() == Target.SLOPE) {
      return smoothing.debias() ? tilts(smoothing) : row -> bends(row, smoothing.deviation());
    }
    double[] evaluated = estimand.score().evaluatedDoses(doses);
    int last = evaluated.length - 1;
    Estimand curve = curveAt(evaluated);
    double[][] model = modelShifts(curve, smoothing);
    ResidualShift residuals =
        ResidualShift.of(
            data,
            curve.score().trimming().inTheorem(curve.indicator()),
            smoothing,
            evaluated,
            curve.thresholds(),
            RESIDUAL_ROWS);
    Score score = estimand.score();
    return row -> {
      double[] slopes = score.slopesInMeans(inference.means(row));
      double own = slopes[0];
      double other = slopes.length > 1 ? slopes[1] : 0;
      int dose = row % doses.length;
      ToDoubleFunction<IntToDoubleFunction> effectOf =
          shift ->
              own * shift.applyAsDouble(dose)
                  + (other == 0 ? 0 : other * shift.applyAsDouble(last));
      double inModel = effectOf.applyAsDouble(d -> model[row / doses.length][d]);
      double whole = inModel + effectOf.applyAsDouble(residuals::at);
      return Math.abs(inModel) >= CLEAR_SHIFT * estimates.spread(row)
          || Math.abs(whole) >= Math.max(estimates.spread(row), residuals.noise(dose, own, other));
    };
  }

  /** The bias of a debiased slope is the slope of the curve's bias. Only the model can show it. */
  private IntPredicate tilts(KernelSmoothing smoothing) {
    double[] nodes = smoothing.grid().nodes();
    double[] sides =
        DoubleStream.of(-smoothing.deviation() / 2, smoothing.deviation() / 2)
            .flatMap(step -> Arrays.stream(doses).map(dose -> dose + step))
            .map(dose -> Math.max(nodes[0], Math.min(nodes[nodes.length - 1], dose)))
            .toArray();
    double[][] model = modelShifts(curveAt(sides), smoothing);
    return row -> {
      double[] shifts = model[row / doses.length];
      int below = row % doses.length;
      int above = below + doses.length;
      double run = estimand.space().user(sides[above]) - estimand.space().user(sides[below]);
      return Math.abs(shifts[above] - shifts[below]) >= CLEAR_SHIFT * estimates.spread(row) * run;
    };
  }

  /** By group and dose, how far the model's curve lies from that under less biased weights. */
  private double[][] modelShifts(Estimand curve, KernelSmoothing smoothing) {
    Settings lessBiased =
        curve.settings().debias(true).bandwidth(smoothing.lessBiased().bandwidth());
    double[][] shifts = meanShifts(curve);
    double[][] better = meanShifts(curve.with(Target.CURVE, lessBiased));
    for (int group = 0; group < shifts.length; group++) {
      Pass.add(shifts[group], Arrays.stream(better[group]).map(shift -> -shift).toArray());
    }
    return shifts;
  }

  /** The curve of all subjects, at the doses and any reference. */
  private Estimand curveAt(double[] evaluated) {
    Settings asCurve =
        estimand
            .settings()
            .with("trim", null)
            .with(
                "estimator",
                estimand.score().trimming() == Trimming.NONE ? Estimator.UNTRIMMED : null)
            .at(Arrays.stream(evaluated).map(estimand.space()::user).toArray());
    return new Estimand(
        data.model,
        Target.CURVE,
        asCurve,
        Groups.NONE,
        estimand.thresholdsAt(evaluated),
        List.of());
  }

  /** By group and dose, sum(m - s mu(X, a)) / sum(s) over some of the subjects. */
  private double[][] meanShifts(Estimand curve) {
    Groups groups = estimand.groups();
    int count = curve.thresholds().length;
    SubjectScorer.Tables tables =
        SubjectScorer.Tables.of(curve, Scores.withPluginParts(curve.score()));
    Pass.Summarise<double[][][]> summarise =
        blocks -> {
          double[][][] byGroup = new double[groups.count()][2][count];
          SubjectScorer subject = new SubjectScorer(tables);
          subject.scoreEach(
              blocks.sample(SAMPLED_ROWS * groups.count(), tables.model().rows()),
              (block, row, moments) -> {
                double[][] sums = byGroup[groups.of(block, row)];
                for (int d = 0; d < count; d++) {
                  double s = moments.of(Moment.PLUGIN_DEN)[d];
                  sums[0][d] +=
                      subject.samplingWeight()
                          * (moments.of(Moment.PLUGIN_NUM)[d] - s * subject.mu(d));
                  sums[1][d] += subject.samplingWeight() * s;
                }
              });
          return byGroup;
        };
    Pass<double[][][]> pass =
        new Pass<>(
            "checking the smoothing",
            groups.with(Part.BOTH_MODELS),
            summarise,
            Pass.each(Pass::addRows));
    return Stream.of(data.runner.run(pass))
        .map(sums -> IntStream.range(0, count).mapToDouble(d -> sums[0][d] / sums[1][d]).toArray())
        .toArray(double[][]::new);
  }

  /** Smoothing adds about half the kernel's variance times the second derivative. */
  private boolean bends(int row, double deviation) {
    int below = neighbour(row, -deviation);
    int above = neighbour(row, deviation);
    if (below < 0 || above < 0) {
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
