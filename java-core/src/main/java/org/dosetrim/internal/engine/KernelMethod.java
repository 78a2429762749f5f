package org.dosetrim.internal.engine;

import org.dosetrim.Settings;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.OwnPlace;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Score;
import org.dosetrim.internal.score.Scores;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.sums.Scoring;
import org.dosetrim.internal.sums.SubjectScorer;

/** The paper's estimator: a kernel over the doses, or for a discrete treatment none. */
final class KernelMethod implements SmoothingMethod {
  @Override
  public Tuned fit(PreparedData data, Target target, Settings settings) {
    return new KernelSearch(data, target, settings).run();
  }

  @Override
  public Scoring ofEstimates(
      PreparedData data, Estimand estimand, PreparedData nuisances, Groups groups) {
    Estimand scored =
        new Estimand(
            nuisances.model,
            estimand.target(),
            estimand.settings(),
            groups,
            estimand.thresholds(),
            estimand.integralSlopes());
    return SubjectScorer.Tables.of(scored, scored.score());
  }

  @Override
  public Population ofPopulations(PreparedData data, Estimand estimand) {
    Estimand plain = estimand.withPlainKernel();
    Score score = Scores.withPluginParts(plain.score());
    return new Population(SubjectScorer.Tables.of(plain, score), score);
  }

  @Override
  public OwnPlace.Reader ownPlaces(PreparedData data) {
    return OwnPlace.AS_FITTED;
  }
}
