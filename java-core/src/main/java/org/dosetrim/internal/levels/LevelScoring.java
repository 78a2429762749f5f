package org.dosetrim.internal.levels;

import org.dosetrim.Settings;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.NuisanceModel;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.score.Readout;
import org.dosetrim.internal.score.Score;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.sums.Scorer;
import org.dosetrim.internal.sums.Scoring;

/**
 * A score at levels, or at windows over them, in place of doses. What it calls its doses are the
 * first {@code single} levels, each alone, and then the windows.
 *
 * @param windows for each, a weight for every level. They sum to 1
 * @param width how many of those have an estimate
 * @param thresholds one for each level
 */
public record LevelScoring(
    NuisanceModel model,
    LevelProbabilities probabilities,
    Score score,
    Indicator indicator,
    double[] thresholds,
    int single,
    double[][] windows,
    int width)
    implements Scoring {

  /** The score has an estimate for each level, and may compare them with some windows. */
  public static LevelScoring atLevels(
      PreparedData data, Settings settings, Score score, double[]... windows) {
    int count = Levels.of(data).count();
    return of(data, settings, score, count, windows, count);
  }

  /** The score has an estimate for the first few windows. */
  public static LevelScoring atWindows(
      PreparedData data, Settings settings, Score score, double[][] windows, int estimated) {
    return of(data, settings, score, 0, windows, estimated);
  }

  private static LevelScoring of(
      PreparedData data,
      Settings settings,
      Score score,
      int single,
      double[][] windows,
      int width) {
    Levels levels = Levels.of(data);
    double threshold = Setting.THRESHOLD.in(settings)[0];
    double[] thresholds =
        Matrices.vector(
            levels.count(),
            j -> j < levels.onAxis() ? threshold : Setting.ZERO_THRESHOLD.in(settings));
    return new LevelScoring(
        data.model.withoutShape(),
        LevelProbabilities.of(data),
        score,
        Indicator.of(settings),
        thresholds,
        single,
        windows,
        width);
  }

  @Override
  public Readout readout(int group) {
    return score;
  }

  @Override
  public Scorer scorer() {
    return new LevelScorer(this);
  }
}
