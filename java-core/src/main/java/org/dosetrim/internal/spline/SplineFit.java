package org.dosetrim.internal.spline;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.dosetrim.internal.data.DoseSpace;
import org.dosetrim.internal.inference.Doubt;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.inference.Fit;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.sums.ScoredEstimand;

/** The spline's estimates, with the error of its smoothing and the places that it does not fit. */
public final class SplineFit implements Fit {
  /** With fewer effective subjects in a window at a dose, the spline only bridges a gap there. */
  private static final double FEWEST_NEARBY = 3;

  /** In standard errors. A bias of this size takes a 95% interval to 92%. */
  private static final double TOLERATED_BIAS = 0.5;

  /** The fall in log likelihood at which the levels reject a bandwidth that was given. */
  private static final double REJECTED = 4;

  private final SplineModel model;
  private final ScoredEstimand scored;
  private final int doses;

  /** By group. */
  private final List<Optional<SharpFeature.Jump>> jumps;

  /** The splines that the levels ask for where the given ones are too stiff, and otherwise null. */
  private final List<GroupSpline> closer;

  public SplineFit(SplineModel model) {
    this.model = model;
    scored = ScoredEstimand.of(model.data.runner, model.estimand(), model.withTests());
    doses = model.reading.doses.length;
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
    int rows = sampled.values().length;
    Matrices.Entry error =
        (row, other) -> {
          if (row / doses != other / doses) {
            return 0;
          }
          GroupSpline group = model.groups.get(row / doses);
          double smooth = factor * group.smoothError(row % doses, other % doses);
          return (row == other ? Math.max(0, smooth) : smooth)
              + group.sharpError(row % doses, other % doses);
        };
    double[][] covariance =
        Matrices.matrix(rows, rows, (i, j) -> sampled.covariance()[i][j] + error.at(i, j));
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

  @Override
  public Doubt doubt(int row, Estimates estimates) {
    LevelTable table = model.tables.get(row / doses);
    if (isBridged(table, model.reading.doses[row % doses])
        || Arrays.stream(model.reading.references()).anyMatch(dose -> isBridged(table, dose))) {
      return Doubt.NONE_NEARBY;
    }
    if (closer != null
        && Math.abs(closer.get(row / doses).estimate(row % doses) - estimates.values()[row])
            > 2 * TOLERATED_BIAS * estimates.stdError(row)) {
      return Doubt.TOO_STIFF;
    }
    return jumps.get(row / doses).isPresent() && isDistorted(row, estimates)
        ? Doubt.JUMP
        : Doubt.NONE;
  }

  private boolean isBridged(LevelTable table, double dose) {
    return dose != DoseSpace.ZERO
        && Arrays.stream(table.fitted)
                .mapToDouble(j -> table.effectiveN(j) * model.reading.axis.nearness(j, dose))
                .sum()
            < FEWEST_NEARBY;
  }

  private boolean isDistorted(int row, Estimates estimates) {
    double ofJumps = model.groups.get(row / doses).jumpError(row % doses);
    return ofJumps > Math.pow(TOLERATED_BIAS, 2) * (estimates.covariance()[row][row] - ofJumps);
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

  /** The working dose of the clearest jump in a row's group, which must have one. */
  public double clearestJump(int row) {
    return jumps.get(row / doses).orElseThrow().dose();
  }
}
