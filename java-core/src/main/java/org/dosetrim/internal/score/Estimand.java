package org.dosetrim.internal.score;

import java.util.Arrays;
import java.util.List;
import org.dosetrim.Settings;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.NuisanceModel;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.quadrature.Smoothing;
import org.dosetrim.internal.settings.Setting;

/**
 * What is estimated.
 *
 * @param settings resolved: with their doses, and with one bandwidth and one indicator
 * @param thresholds one for each dose
 * @param integralSlopes one for each dose once {@code trim} has been solved for, and otherwise none
 */
public record Estimand(
    NuisanceModel model,
    Settings settings,
    double[] thresholds,
    List<EstimatedThreshold.IntegralSlopes> integralSlopes) {

  /** A dose whose threshold is NaN is carried along at the default one, and has no estimate. */
  public static Estimand of(PreparedData data, Settings settings, double[] thresholds) {
    double[] carried =
        Arrays.stream(thresholds).map(t -> Double.isNaN(t) ? data.defaultThreshold() : t).toArray();
    return new Estimand(data.model, settings, carried, List.of());
  }

  public Estimand withSlopes(List<EstimatedThreshold.IntegralSlopes> slopes) {
    return new Estimand(model, settings, thresholds, slopes);
  }

  public Score score() {
    return Scores.of(this);
  }

  public double[] doses() {
    return Setting.AT.in(settings);
  }

  public boolean isEffect() {
    return Setting.REFERENCE.givenIn(settings);
  }

  public double reference() {
    return Setting.REFERENCE.in(settings);
  }

  public Smoothing smoothing() {
    return Smoothing.of(model.layout().space(), settings);
  }

  public Indicator indicator() {
    return Indicator.of(settings);
  }

  /**
   * The threshold at each of the score's evaluated doses. Any beyond the table's share the first.
   */
  public double[] evaluatedThresholds() {
    double[] all = new double[score().evaluatedDoses(doses()).length];
    Arrays.setAll(all, d -> thresholds[d < thresholds.length ? d : 0]);
    return all;
  }
}
