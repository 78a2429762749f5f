/**
 * The default learner. Start at {@code DefaultLearner.fit}.
 *
 * <p>The engine blends these members, with non-negative shares that sum to 1 and minimise the
 * squared error on held-out rows. Those rows come from three inner folds that keep clusters whole.
 *
 * <ul>
 *   <li>The mean.
 *   <li>Linear: ridge regression on the standardised columns.
 *   <li>Additive, stiff and flexible: the same plus ten cosines of each column, penalised as a
 *       smoothing spline would be, at two strengths.
 *   <li>Interactions: the same plus products of the dose with each covariate, and of up to twelve
 *       covariates with each other.
 *   <li>Trees: see below.
 * </ul>
 *
 * <p>The smooth members use a logit link for probabilities and a log link for variances, so their
 * predictions stay in range. They are refitted to all the training rows.
 *
 * <p>Up to 5,000 training rows, each inner fold is held out in turn, and has a random forest of 15
 * trees. With more, one is held out, for up to 60 boosted trees on at most 300,000 rows.
 *
 * <p>The trees that were validated are the ones that predict. With a share under 5% they are
 * dropped, and with 25% or more they are joined by one more set, for which no fold is held out.
 * They split a column between 256 quantiles, or 64 up to 2,000 rows.
 *
 * <p>The folds share each column's scale and quantiles, which come from all rows, and the sums of
 * products of the smooth terms. No target plays a part in those. A value that lies beyond the
 * middle 99% by over 100 times its range is drawn in to there. The learner uses every core, unless
 * {@code workers} or an estimate's {@code threads} says otherwise. Its sums have a fixed order and
 * its inputs are rounded to a millionth of a standard deviation, so threads and units do not change
 * its fit.
 *
 * <h2>Many covariates</h2>
 *
 * <p>With more than twelve covariate columns, each fit first selects up to 30 of them, from its own
 * training rows. The dose is always kept. Forward selection adds the best of {@code m} terms (each
 * covariate's value, its square and its product with the dose) while that term's squared t
 * statistic is above {@code 2 log(m) + 2}.
 *
 * <ul>
 *   <li>The members above use the selected columns. The trees use all the columns if there are at
 *       most 30.
 *   <li>Three smooth members are added. One has freer products. Two have a line for every column,
 *       for effects that are too many or too small to select.
 *   <li>Covariates that act only through their product with each other are not selected. Add that
 *       product as a column, or give your own learner.
 * </ul>
 *
 * <p>It has its own trees and Gram matrices, in scalar code, and EJML factorises. Rounding can move
 * a split, so every path must give the same bits. A library's trees would also bin each fold again,
 * and predict each dose of the grid apart.
 */
package org.dosetrim.internal.learner;
