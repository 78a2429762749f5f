/**
 * The profile, balance, the learners' fit and what they missed. The notation is that of
 * docs/method.md.
 *
 * <p>The target for a covariate {@code x} at dose {@code a} is its mean among the retained, with
 * weights {@code w INT K S du}. {@code difference_before} is its mean with weights {@code w K(A -
 * a)} less the target, over {@code sd(x)}. {@code difference_after} uses the weights {@code w K(A -
 * a) S / pi}, and {@code effective_n} is how many subjects or clusters those are worth.
 *
 * <p>The check of balance takes a difference as real if it is significant at 1%, after Bonferroni's
 * correction for all terms and doses. Beside the covariates, it checks the six squares and products
 * that the dose's residuals follow most clearly, and corrects for all that those were picked from.
 *
 * <h2>Confounding that is left</h2>
 *
 * <p>With {@code d} the dose's residual and {@code r} the outcome's, the trend's bias is {@code
 * E[E(d | X) E(r | X)] / E[d^2]}. Each kind of {@code Neighbours} estimates {@code E(d | X)} from
 * other clusters, by {@code u}. The mean of {@code r u} then estimates that numerator, and has mean
 * zero if either model is right. The bias is clear if that mean is significant at 1%, after
 * Bonferroni's correction for all the kinds. It matters if it is over one standard error of the
 * trend. Neighbours come from every fold, since the noise of {@code d} and of {@code r} is
 * independent.
 */
package org.dosetrim.internal.diagnostics;
