package org.dosetrim.internal.score;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.Settings;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.NuisanceModel;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.quadrature.Smoothing;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.table.RowKey;

/**
 * What is estimated. Its table runs through the doses within each group.
 *
 * @param settings resolved: with their doses, and with one bandwidth and one indicator
 * @param thresholds one for each dose, or one NaN where the target has no doses
 * @param integralSlopes one for each dose once {@code trim} has been solved for, and otherwise none
 */
public record Estimand(
    NuisanceModel model,
    Target target,
    Settings settings,
    Groups groups,
    double[] thresholds,
    List<EstimatedThreshold.IntegralSlopes> integralSlopes) {
  /** A dose whose threshold is NaN is carried along at the default one, and has no estimate. */
  public static Estimand of(
      PreparedData data, Target target, Settings settings, double[] thresholds) {
    double[] carried =
        !target.byDose()
            ? new double[] {Double.NaN}
            : Arrays.stream(thresholds)
                .limit(Setting.AT.in(settings).length)
                .map(t -> Double.isNaN(t) ? data.defaultThreshold() : t)
                .toArray();
    return new Estimand(data.model, target, settings, data.groups(settings), carried, List.of());
  }

  public Estimand withSlopes(List<EstimatedThreshold.IntegralSlopes> slopes) {
    return new Estimand(model, target, settings, groups, thresholds, slopes);
  }

  public Estimand with(Target newTarget, Settings newSettings) {
    return new Estimand(model, newTarget, newSettings, groups, thresholds, integralSlopes);
  }

  /** The same with the plain kernel K, which is never negative and so can describe a population. */
  public Estimand withPlainKernel() {
    return with(target, settings.debias(false));
  }

  public Score score() {
    return Scores.of(this);
  }

  public DoseSpace space() {
    return model.layout().space();
  }

  /** As working doses. */
  public double[] doses() {
    return target.byDose() ? space().working(Setting.AT.in(settings)) : new double[0];
  }

  /** That of an effect, as a working dose. */
  public double reference() {
    return space().working(Setting.REFERENCE.in(settings));
  }

  /**
   * Which doses are the reference. One from an even sequence may miss it by a rounding error, which
   * is judged against some length.
   */
  public boolean[] atReference(double length) {
    double reference = reference();
    double slack = reference == DoseSpace.ZERO ? 0 : 1e-9 * length + 4 * Math.ulp(reference);
    double[] doses = doses();
    boolean[] same = new boolean[doses.length];
    for (int d = 0; d < doses.length; d++) {
      same[d] = doses[d] == reference || Math.abs(doses[d] - reference) <= slack;
    }
    return same;
  }

  public int rows() {
    return groups.count() * thresholds.length;
  }

  /** The place of each row of the table. */
  public List<RowKey> keys() {
    return RowKey.all(groups.count(), thresholds.length);
  }

  public Smoothing smoothing() {
    return Smoothing.of(model, settings);
  }

  public Indicator indicator() {
    return Indicator.of(settings);
  }

  /** The threshold at each of some evaluated doses, which begin with those of the table. */
  public double[] thresholdsAt(double[] evaluated) {
    double[] given = Setting.THRESHOLD.in(settings);
    Double atZero = Setting.ZERO_THRESHOLD.in(settings);
    return IntStream.range(0, evaluated.length)
        .mapToDouble(
            d ->
                evaluated[d] == DoseSpace.ZERO && atZero != null
                    ? atZero
                    : d >= thresholds.length && given != null && given.length == 1
                        ? given[0]
                        : thresholds[d % thresholds.length])
        .toArray();
  }
}
