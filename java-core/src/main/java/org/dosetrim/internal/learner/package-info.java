/**
 * The default learner. Start at {@code DefaultLearner.fit}.
 *
 * <p>An estimate's bias is the product of the two models' errors, so what matters is the pattern
 * that both miss. The learner therefore has two stages. A search finds whatever is clear, and fits
 * it with next to no shrinkage. A blend of ridge regressions then takes up what is faint. Both work
 * on the linear predictor, with a logit link for probabilities and a log link for variances.
 *
 * <h2>The search</h2>
 *
 * <p>Each covariate is an {@code Axis} of bins. A category is one axis, however many columns it
 * has. The {@code Search} starts from straight lines, and adds these while the residuals show them:
 *
 * <ul>
 *   <li>A {@code Shape} of one axis: a curve of up to 64 knots, steps, a cycle of any form, or an
 *       effect for each value. The last adjusts for codes, so nothing has to detect them.
 *   <li>A {@code Term} that multiplies two or three shapes. {@code ProductScan} proposes it from
 *       every pair of up to about 280 axes, and from every triple of up to 34. Past that, one
 *       factor must already be in use.
 *   <li>The lines of all the numbers, or the products of all their pairs, as one set.
 *   <li>A small {@code Network}, for surfaces and slanted edges. It is tried only where products or
 *       a random unit point to one.
 * </ul>
 *
 * <p>One rule admits them all: {@code Candidate.evidence} must pass the log of the number of
 * candidates. The chi-square behind it is robust to outliers and clusters. Once in, a part gets as
 * many knots or units as Akaike's rule allows, so the model grows with the rows. Of n rows the
 * search reads 100 sqrt(n), up to 131,072.
 *
 * <p>A model that takes the dose starts from what the dose's own model found, and refits it. The
 * dose would otherwise hide a confounder from the search, by explaining much of it. Where its
 * surface is intricate, it also adds {@code Patches} of nearby rows' residuals.
 *
 * <h2>The blend</h2>
 *
 * <p>Its members add to what the search found: nothing; lines; ten cosines of each column,
 * penalised as a smoothing spline would be, at two strengths; and products of the dose with each
 * covariate and of up to twelve covariates with each other. With over twelve columns, those are the
 * numbers that the search used, and three more members have freer products or a line for every
 * column.
 *
 * <p>The shares are not negative, sum to 1, and minimise the squared error in three inner folds
 * that keep clusters whole. Past 5,000 training rows, only one of those is held out.
 *
 * <h2>The same answer everywhere</h2>
 *
 * <p>The folds share each column's scale and bins, and the sums of products of the blend's terms. A
 * value that lies beyond the middle 99% by over 100 times its range is drawn in to there. Rounding
 * can change what the search picks, so inputs are rounded to a millionth of a standard deviation,
 * and every sum has a fixed order. Threads, units and the vector path then leave the fit as it is.
 * The learner uses every core, unless {@code workers} or an estimate's {@code threads} says
 * otherwise.
 */
package org.dosetrim.internal.learner;
