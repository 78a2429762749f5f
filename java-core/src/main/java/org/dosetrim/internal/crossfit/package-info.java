/**
 * The plan of a cross-fit: its rows, folds, grid and steps. {@code Panel} finds the fixed effects,
 * and an {@code Adjustment} changes the steps for them.
 *
 * <p>A model is a {@code Step} from a {@code Recipe} or an {@code OutcomeRecipe}, whose {@code
 * finish} turns its predictions into a part. A step names its learner, target, weights and family,
 * and where to predict. {@code CrossFit} gives it to a {@code StepFitter}: {@code FoldFitter} runs
 * a {@code Learner} in Java, and {@code WrapperFitter} asks Python's {@code _fitting.py} or R's
 * {@code fitting.R}.
 *
 * <p>{@code repeats} draws the folds several times, and averages each subject's out-of-fold means
 * and variances. {@code fold} is that of the first draw. A density's estimated shape also depends
 * on the folds, so its value at each subject's own dose is averaged too, and kept as {@code
 * density_observed}.
 *
 * <h2>Fixed effects</h2>
 *
 * <p>Folds keep clusters whole, so no learner sees the unit that it predicts. In its place learners
 * get the parts of the covariates and of the dose that the fixed effects explain, as Arkhangelsky
 * and Imbens (https://arxiv.org/abs/1807.02099) propose. A fixed effect with at most 30 levels that
 * cross the clusters is a plain category too. Before a number is learnt, a regression within units
 * takes off the units' effects and those of the covariates. It has broken lines in the dose, and
 * few enough terms to need no folds.
 *
 * <p>What describes a row's unit depends on the outcome and the dose:
 *
 * <ul>
 *   <li>Numeric, with a density: its other rows alone, in both models. With its own row, the unit's
 *       effect takes up part of the error in {@code mu}, which the weights then cannot correct.
 *       Where doses keep their value for long, a row's twins are left out with it.
 *   <li>Numeric, with levels: all its rows. The probabilities are scaled to its counts. The shares
 *       of the levels hold that part. A unit that never had a level is trimmed there.
 *   <li>Binary, or over 5% of the outcomes seen are alone in their unit: all its rows, and only the
 *       dose has its effects taken off. A classifier needs 0 and 1. This assumes that the mean dose
 *       holds what matters of a unit.
 * </ul>
 *
 * <p>The trend has two regressions of its own, for {@code abar} and {@code m}, on the rows that
 * have an outcome. Both are additive in the fixed effects, and their residuals sum to zero in every
 * level, so any unit's effect cancels. They do not see the units' doses, which with the period can
 * determine each dose. The default learner fits both, since a noisy {@code abar} shrinks the trend.
 * They have one slope for all, so trends by group use the integrals instead.
 *
 * <p>A unit whose dose never changes gets a density that is all but a point. Where the spline's
 * levels retain under 25% or rest on under six clusters, on average, its tests over all doses are
 * not made, and the global test takes the rows that are {@code ok}.
 *
 * <p>Where each unit has only 0 and one dose of its own, {@code "auto"} takes the dose as
 * continuous, so that the trend uses the zeros.
 */
package org.dosetrim.internal.crossfit;
