package org.dosetrim.internal.thresholds;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.Settings;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.NuisanceModel;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Quantiles;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.EstimatedThreshold;
import org.dosetrim.internal.score.Means;
import org.dosetrim.internal.score.Moment;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.sums.ScoredEstimand;

/** The thresholds that {@code trim} asks for. */
public final class Thresholds {
  private static final double SOLVED = 1e-10;

  /** The exact quadrature has tiny jumps, and a root that falls in one is met only this closely. */
  private static final double NEARLY_SOLVED = 1e-5;

  private static final int MAX_PASSES = 10;

  private Thresholds() {}

  /** The weighted empirical quantile of pi(a | X) at each dose. */
  public static double[] quantiles(PreparedData data, double[] doses, double trim) {
    NuisanceModel model = data.model;
    Grid.Sites sites = model.grid().sites(doses);
    Quantiles.Readers densities =
        () -> {
          Subject subject = new Subject(model);
          return (block, row, values) -> {
            subject.moveTo(block, row).densities(sites, values);
            return subject.weight();
          };
        };
    return Quantiles.find(
        data.runner,
        new Quantiles.Series(Part.DOSE_MODEL, doses.length, densities),
        IntStream.range(0, doses.length)
            .mapToObj(d -> new Quantiles.Target(d, trim * model.rows(), 0, Double.MAX_VALUE))
            .toList());
  }

  private static double[] scaled(List<ThresholdScan.Crossing> crossings) {
    return crossings.stream().mapToDouble(ThresholdScan.Crossing::scaled).toArray();
  }

  private static Estimand at(PreparedData data, Settings settings, double[] scaled) {
    return Estimand.of(
        data,
        Target.CURVE,
        settings,
        Arrays.stream(scaled).map(Indicator.of(settings)::density).toArray());
  }

  /** Solves mean(den) = 1 - trim at each dose, by Newton's method from the scan's crossings. */
  public static ScoredEstimand solve(PreparedData data, Settings settings) {
    List<ThresholdScan.Crossing> crossings = ThresholdScan.firstCrossings(data, settings);
    // Newton's steps move a threshold too little to change the integrals' slopes.
    List<EstimatedThreshold.IntegralSlopes> slopes =
        crossings.stream().map(ThresholdScan.Crossing::slopes).toList();
    double[] scaled = scaled(crossings);
    double[] lower = Arrays.stream(scaled).map(start -> start - 2 * ThresholdScan.STEP).toArray();
    double[] upper = Arrays.stream(scaled).map(start -> start + 2 * ThresholdScan.STEP).toArray();
    for (int pass = 1; ; pass++) {
      ScoredEstimand scored =
          ScoredEstimand.of(data.runner, at(data, settings, scaled).withSlopes(slopes));
      boolean solved = true;
      for (int d = 0; d < scaled.length; d++) {
        Means means = scored.groups().get(0).at(d);
        double excess = means.of(Moment.DEN) - (1 - Setting.TRIM.in(settings));
        boolean found =
            !Double.isNaN(scaled[d])
                && Math.abs(excess) <= NEARLY_SOLVED
                && scored.estimand().thresholds()[d] > 0;
        scored.withoutThreshold().set(d, !found);
        if (!Double.isNaN(scaled[d]) && Math.abs(excess) > SOLVED) {
          solved = false;
          (excess > 0 ? lower : upper)[d] = scaled[d];
          double next = scaled[d] - excess / (slopes.get(d).den() + means.of(Moment.OWN_DEN_SLOPE));
          scaled[d] = next > lower[d] && next < upper[d] ? next : (lower[d] + upper[d]) / 2;
        }
      }
      if (solved || pass == MAX_PASSES) {
        return scored;
      }
    }
  }
}
