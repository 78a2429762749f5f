package org.dosetrim.internal.spline;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.inference.Fit;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.sums.ScoredEstimand;
import org.dosetrim.internal.table.RowKey;

/** The spline's estimates, with the error of its smoothing and the figures that show its misfit. */
public final class SplineFit implements Fit {

  /** The fall in log likelihood at which the levels reject a bandwidth that was given. */
  private static final double REJECTED = 4;

  private final SplineModel model;
  private final ScoredEstimand scored;

  /** By group. */
  private final List<Optional<SharpFeature.Jump>> jumps;

  /** The splines that the levels ask for where the given ones are too stiff, and otherwise null. */
  private final List<GroupSpline> closer;

  public SplineFit(SplineModel model) {
    this.model = model;
    scored = ScoredEstimand.of(model.data.runner, model.estimand(), model.withTests());

    BandwidthPosterior posterior = model.posterior;
    double median = posterior.median();
    jumps = model.sharp.stream().map(features -> features.clearJump(median)).toList();
    boolean stiff =
        model.bandwidth > median
            && posterior.logLikelihood(median) - posterior.logLikelihood(model.bandwidth)
                > REJECTED;
    closer = stiff ? model.splinesAt(median) : null;
  }

  @Override
  public ScoredEstimand scored() {
    return scored;
  }

  /** Wahba's and Nychka's interval. The prior's part is known, so the degrees of freedom grow. */
  @Override
  public Estimates withSmoothingError(Estimates sampled) {
    double factor = model.reading.errorFactor(model.posterior);
    List<RowKey> keys = scored.estimand().keys();
    int rows = keys.size();
    double[][] covariance =
        Matrices.matrix(
            rows,
            rows,
            (i, j) -> sampled.covariance()[i][j] + error(keys.get(i), keys.get(j), factor));
    IntToDoubleFunction growth =
        row ->
            sampled.stdError(row) > 0
                ? Math.pow(covariance[row][row] / sampled.covariance()[row][row], 2)
                : 1;
    double[] df =
        sampled.df() == null
            ? null
            : Matrices.vector(rows, row -> sampled.df()[row] * growth.applyAsDouble(row));
    return new Estimates(sampled.values(), covariance, df, sampled.sizes(), sampled.scale());
  }

  /**
   * A running sum of noisy links wanders, which a test of the slope's own table takes for a trend.
   */
  @Override
  public Optional<Fit> testedThrough() {
    return model.reading.differentiates()
        ? Optional.of(new SplineFit(model.ofEffects()))
        : Optional.empty();
  }

  private double error(RowKey row, RowKey other, double factor) {
    if (row.group() != other.group()) {
      return 0;
    }
    GroupSpline group = model.groups.get(row.group());
    double smooth = factor * group.smoothError(row.dose(), other.dose());
    return (row.equals(other) ? Math.max(0, smooth) : smooth)
        + group.sharpError(row.dose(), other.dose());
  }

  /** The effective subjects near a row's dose or its reference, whichever has fewer. */
  public double subjectsNear(RowKey row) {
    LevelTable table = model.tables.get(row.group());
    return DoubleStream.concat(
            DoubleStream.of(model.reading.doses[row.dose()]),
            Arrays.stream(model.reading.references()))
        .filter(dose -> dose != DoseSpace.ZERO)
        .map(
            dose ->
                Arrays.stream(table.fitted)
                    .mapToDouble(j -> table.effectiveN(j) * model.reading.axis.nearness(j, dose))
                    .sum())
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Where the levels reject the bandwidth, the estimate at the one that they ask for. Else NaN. */
  public double closerEstimate(RowKey row) {
    return closer == null ? Double.NaN : closer.get(row.group()).estimate(row.dose());
  }

  /** The working dose of the clearest jump in a row's group, if one is clear. */
  public Optional<Double> clearestJump(RowKey row) {
    return jumps.get(row.group()).map(SharpFeature.Jump::dose);
  }

  /** The part of a row's variance that possible jumps add. */
  public double jumpVariance(RowKey row) {
    return model.groups.get(row.group()).jumpError(row.dose());
  }
}
