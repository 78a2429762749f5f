package org.dosetrim.internal.engine;

import java.util.List;
import org.dosetrim.Settings;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.OwnPlace;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.sums.ScoredEstimand;
import org.dosetrim.internal.sums.Scoring;
import org.dosetrim.internal.sums.TrendScoring;

/** One number for all doses. It needs no smoothing, and trims nobody. */
final class TrendMethod implements SmoothingMethod {
  /** The only settings that play a part. */
  static Settings settings(Settings given) {
    Settings own = Settings.defaults();
    for (Setting<?> setting : Setting.OF_TRENDS) {
      own = own.with(setting.name(), setting.in(given));
    }
    return own;
  }

  @Override
  public Tuned fit(PreparedData data, Target target, Settings settings) {
    ScoredEstimand scored =
        ScoredEstimand.of(
            data.runner,
            Estimand.of(data, target, settings, new double[0]),
            TrendScoring.of(data, data.groups(settings)));
    return new Tuned(() -> scored, List.of());
  }

  @Override
  public Scoring ofEstimates(
      PreparedData data, Estimand estimand, PreparedData nuisances, Groups groups) {
    return TrendScoring.of(nuisances, groups);
  }

  @Override
  public Population ofPopulations(PreparedData data, Estimand estimand) {
    throw new IllegalStateException("a trend has no population at each dose");
  }

  @Override
  public OwnPlace.Reader ownPlaces(PreparedData data) {
    return OwnPlace.AS_FITTED;
  }
}
