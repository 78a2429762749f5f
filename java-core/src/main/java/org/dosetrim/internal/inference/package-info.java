/**
 * {@code Estimates}, from which every interval, band, test and contrast comes.
 *
 * <p>A band is sup-t: 10,000 seeded normal draws with the estimates' correlation, kept between the
 * pointwise and Bonferroni values. The limits of a risk are clipped to [0, 1].
 *
 * <h2>The intervals called t</h2>
 *
 * <p>Where overlap is poor, the subjects near the threshold have large influence values, and the
 * standard error is itself noisy. With {@code f} the weighted influence value summed within each of
 * {@code U} clusters or subjects, Satterthwaite's degrees of freedom are
 *
 * <pre>{@code
 * df = min(U - 1,  2 (sum f^2)^2 / (sum f^4 - (sum f^2)^2 / U))
 * }</pre>
 *
 * <ul>
 *   <li>With {@code H} strata, {@code f} is centred within them, and {@code df} is multiplied by
 *       {@code (U - H) / (U - 1)}. Both counts are of those with any weight.
 *   <li>Intervals and p-values use {@code t(df)}. A contrast from a stored table takes the least
 *       {@code df} of its rows.
 *   <li>A band with normal critical value {@code c} uses the {@code t(df)} quantile of {@code
 *       Phi(c)}. The global test turns each statistic into its normal score first.
 *   <li>Where a risk rests on few events, its standard error is too small just when the estimate
 *       is. The limit that lies towards 0.5 then uses the variance that would hold there, as
 *       Wilson's interval does.
 *   <li>The slope of a risk has at most {@code 2 (k + 1)} degrees of freedom, where {@code k} is
 *       {@code effective_n} times the lesser of the risk and its complement. Without events, the
 *       influence values cannot show the doubt.
 * </ul>
 */
package org.dosetrim.internal.inference;
