package org.dosetrim.internal.checks;

import org.dosetrim.internal.diagnostics.FitSums;
import org.dosetrim.internal.notice.Notice;

/** A learner that predicts worse than the plain mean. */
@Code(name = "weak_learner", topic = "learners")
record WeakLearner(FitSums.Learner learner, boolean fixedEffects) implements CheckRule {
  /** Out of fold, a model that has found nothing has an R-squared a little below zero. */
  private static final double LEAST = -0.1;

  @Override
  public void check(Notices out) {
    // A unit's effect is noisy where it has few rows, whatever the learner.
    boolean harmful =
        learner.rSquared() < LEAST && !(fixedEffects && learner.name().equals("outcome"));
    out.topic = learner.name() + " learner";
    out.add(
        harmful ? Notice.Level.WARNING : Notice.Level.OK,
        "R-squared out of fold is {r_squared:fixed} for {target}.%s",
        learner.rSquared(),
        learner.target(),
        harmful ? " That is worse than the plain mean: use a simpler learner." : "");
  }
}
