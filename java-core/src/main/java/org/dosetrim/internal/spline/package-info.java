/**
 * The table of the levels' estimates, the smoother through it, and the error of smoothing. The
 * package {@code levels} has steps 1 to 3, which end in these tables:
 *
 * <ul>
 *   <li>Curve: each level's ratio of {@code num} and {@code den}.
 *   <li>Effect: the effect against a window at the reference, which is the levels weighted by
 *       {@code p_j} and a Gaussian of 0.25 sd. Trimming tilts that window towards the dose, so past
 *       2,000 subjects it narrows as {@code n^(-1/4)}, which keeps the bias a small share of the
 *       standard error. It is never wider than half the spread of one subject's doses. Zero is its
 *       own window.
 *   <li>Slope: the sum of each level's effect against the one below. The spline may jump between
 *       two that share under 1%.
 * </ul>
 *
 * <p>4. The spline. Its axis is the dose in standard deviations. A skewness past 1.25 is first
 * drawn in by {@code asinh((a - q05) / ((q50 - q05) / 2))}, mirrored for a left tail. An entry's
 * working variance is {@code sigma2_j} over its effective size. {@code sigma2_j} is a log-quadratic
 * in the level's normal score, fitted to the variances of neighbours' differences, so it takes in
 * weights, clusters and missing outcomes.
 *
 * <p>The spline is the mean of a Gaussian process with a free line and the generalised covariance
 * {@code tau |x - x'|^3 / 12}. With {@code v} the working variances, {@code bandwidth} is {@code
 * sd(A) (0.28 tau sum(1 / v))^(-1/4)}. {@code "auto"} is its posterior median from 0.02 to 5 sd,
 * under the restricted likelihood and a flat prior on {@code sqrt(tau)}. The likelihood's maximum
 * would smooth a weak bend away. Groups share a bandwidth. In the tuning table, {@code risk} is how
 * far the log likelihood falls short of its best.
 *
 * <p>5. Estimates are weighted sums of the entries: the spline at the dose, its difference from the
 * reference, or its derivative. Influence values are the same sums, with the weights held fixed.
 * {@code retained} is the plug-in share, read between the levels, so it lies in [0, 1].
 *
 * <p>6. The error of smoothing has two parts, and {@code df} grows with the square of the variance.
 *
 * <ul>
 *   <li>The prior covariance of what the weights miss, times a factor. For an effect that is 0.6
 *       and for a slope 0.25, both set by simulation. For a curve it is the posterior mean of
 *       {@code tau} over its median, at most 4. Censoring can hide a bend, so it moves an effect's
 *       factor towards a curve's, which it reaches at a third censored.
 *   <li>The posterior mean square of the bias from one sharp feature. A step has the prior
 *       probability 0.25, a kink 0.3, and a jump at one tied dose 0.05 times its share. Their sizes
 *       have prior standard deviations of 0.7, 2 and 0.7 times one subject's noise.
 * </ul>
 *
 * <h2>The two tests</h2>
 *
 * <p>Both fit a natural cubic spline to the table of effects, with knots at the 5%, 35%, 65% and
 * 95% quantiles of the dose on its scale. The global test's terms are a line, two bends, and for a
 * semicontinuous effect the jump at zero. The nonlinear test's are the two bends.
 *
 * <p>With {@code q} terms and {@code U} subjects or clusters, the test is Hotelling's, on {@code q}
 * and {@code min(U - q, sum of the terms' df)} degrees of freedom. The least of the terms' {@code
 * df} would make it too cautious. A slope takes its test from the effects against the median, since
 * its own table wanders where events are few.
 */
package org.dosetrim.internal.spline;
