package org.dosetrim.internal.confounding;

import java.util.Arrays;
import org.dosetrim.internal.inference.InfluenceFunction;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.score.MomentValues;
import org.dosetrim.internal.sums.Scorer;
import org.dosetrim.internal.sums.Scoring;

/**
 * alpha, the weight of a subject's residual in each estimate. Every score is linear in the outcome,
 * so alpha is how much the influence value grows with it. It belongs to one thread.
 */
final class ResidualWeights {
  final Scorer scorer;

  /** The last subject's influence value and alpha, at each dose of their group. */
  final double[] influence;

  final double[] alpha;
  private final InfluenceFunction.Evaluator evaluator;
  private final double step;

  /** The step is a change of outcome that is neither lost in rounding nor swamps it. */
  ResidualWeights(Scoring scoring, InfluenceFunction function, int doses, double step) {
    scorer = scoring.scorer();
    evaluator = function.evaluator(scoring.readout(0), doses);
    influence = new double[doses];
    alpha = new double[doses];
    this.step = step > 0 ? step : 1;
  }

  /** Takes the moments that the scorer has just given. */
  void find(int group, MomentValues moments) {
    System.arraycopy(evaluator.values(group, moments), 0, influence, 0, influence.length);
    double[] shifted = evaluator.values(group, scorer.withOutcomeShifted(step));
    Arrays.setAll(alpha, d -> (shifted[d] - influence[d]) / step);
  }

  /** How much a subject's squared residual counts in sigma2, apart from their sampling weight. */
  static double countOfResidual(Subject subject) {
    return subject.contributesOwnDose() ? subject.seenWeight() : 0;
  }

  static double squaredResidual(Subject subject) {
    return Math.pow(subject.seenOutcome() - subject.ownMu(), 2);
  }
}
