package org.dosetrim.internal.engine;

import java.util.List;
import org.dosetrim.Settings;
import org.dosetrim.Smoother;
import org.dosetrim.internal.inference.Fit;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.OwnPlace;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Score;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.sums.Scoring;
import org.dosetrim.internal.tuning.TuningPath;

/**
 * What a {@link Smoother} does: it makes an estimate, and reads the subjects for its follow-ups.
 */
public interface SmoothingMethod {
  /** A fit, and how its settings were chosen. */
  record Tuned(Fit fit, List<TuningPath> paths) {}

  static SmoothingMethod of(Target target, Settings resolved) {
    if (!target.byDose()) {
      return new TrendMethod();
    }
    return switch (Setting.SMOOTHER.in(resolved)) {
      case KERNEL -> new KernelMethod();
      case SPLINE -> new SplineMethod();
    };
  }

  /** The settings have their defaults, and may still have candidates. */
  Tuned fit(PreparedData data, Target target, Settings settings);

  /**
   * The moments that an estimand's influence function takes.
   *
   * @param nuisances those to score: the estimand's own data, or others for the same subjects
   * @param groups the estimand's, as they are read from those
   */
  Scoring ofEstimates(PreparedData data, Estimand estimand, PreparedData nuisances, Groups groups);

  /** Weights over doses that are never negative, with plug-in parts that say who is studied. */
  Population ofPopulations(PreparedData data, Estimand estimand);

  /** A scoring, with the score that says how far a subject is in each row's population. */
  record Population(Scoring scoring, Score score) {}

  /** Each subject's dose under the distribution by which they are weighted. */
  OwnPlace.Reader ownPlaces(PreparedData data);
}
