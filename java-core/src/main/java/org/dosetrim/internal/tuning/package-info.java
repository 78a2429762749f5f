/**
 * The choice of the kernel's bandwidth and of the indicator.
 *
 * <p>Tuning looks at the 25 default doses, so asking for other doses does not change it. With a
 * threshold for each dose it looks at those doses. The default doses are quantiles that ignore the
 * size of weights.
 *
 * <p>Under {@code trim}, the entropy and the unsmoothed curve use the plain quantile of {@code pi(a
 * | X)} as the threshold. Each candidate bandwidth is judged at the thresholds that it would lead
 * to. That is costly, so {@code "auto"} tries 8. An automatic {@code epsilon} is not lowered below
 * 1/500 of the largest threshold; a dose whose threshold is then under {@code 4 * epsilon} gets
 * {@code no_threshold}.
 *
 * <p>At fixed thresholds the risk is computed from binned sums: it is good to about 1e-7 for the
 * Gaussian kernel on the grid quadrature, and about 1e-3 otherwise.
 *
 * <h2>Under debias</h2>
 *
 * <p>The automatic bandwidth is the one for {@code K}, since a wider one undercovers. That rule
 * compares an estimate with the outcome's model, so a model that is too stiff leads it to a kernel
 * that hides the curve. With {@code debias}, the bandwidth is therefore halved for as long as the
 * residuals near some dose show more bias than noise explains. Under fixed effects, or with over a
 * tenth censored, that starts from 0.7 of the rule's choice. A bandwidth that you give is kept.
 *
 * <p>The check {@code oversmoothed} asks how far each row moves under a less biased kernel: the
 * debiased one, or if that is in use, one half as wide. That shift has two parts, both from all the
 * rows of the group. One is in the outcome's model, averaged over the subjects near the dose. The
 * other is in the weighted residuals, and is the figure that halves the bandwidth.
 *
 * <h2>Searches</h2>
 *
 * <p>Three searches need the theorem at many settings, so they sum its terms first and apply the
 * setting afterwards. Each finishes with the functions of {@code Theorem1}, and is tested against
 * the main pass.
 *
 * <ul>
 *   <li>{@code tuning/RiskPass}: the mass that subjects put on each dose. That gives the estimate
 *       at any bandwidth.
 *   <li>{@code thresholds/DensityHistogram}, {@code RetainedCurve}: the kernel's mass at each
 *       density. That gives {@code retained}, and the slopes of its integrals, at any threshold.
 *   <li>{@code thresholds/TrimmedCandidates}: the same for every candidate bandwidth. That gives
 *       each candidate's estimate under {@code trim}.
 * </ul>
 */
package org.dosetrim.internal.tuning;
