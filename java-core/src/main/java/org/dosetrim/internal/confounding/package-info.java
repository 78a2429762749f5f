/**
 * The bounds under hidden confounding, and their benchmark.
 *
 * <p>The bounds follow Chernozhukov, Cinelli, Newey, Sharma and Syrgkanis
 * (https://arxiv.org/abs/2112.13398), with the retained population held fixed. {@code alpha} is the
 * weight of a subject's residual in the estimate:
 *
 * <pre>{@code
 * curve:   alpha = W(A - a) S / (pi retained)
 * effect:  alpha = (W(A - a1) s0 - W(A - a0) s1) S / (pi mean(s1*s0))
 * sigma2 = mean((Y - mu)^2)      nu2 = mean(alpha^2)      B = sqrt(sigma2 nu2)
 * bias   = |correlation| sqrt(outcome_share dose_share / (1 - dose_share)) B
 * }</pre>
 *
 * <p>The limits of the bounds add the sampling error of both the estimate and {@code B}. With
 * {@code f = |effect| / (|correlation| B)}, the robustness value is {@code (sqrt(f^4 + 4 f^2) -
 * f^2) / 2}.
 *
 * <p>A {@code benchmark} is a shorter model, fitted without some covariates. It sets {@code
 * outcome_share = sigma2_short / sigma2 - 1} and {@code dose_share = nu2 / nu2_short - 1}, within
 * [0, 0.99], with a warning where either is cut. One dose rests on a few large weights, so every
 * row gets the same shares. {@code nu2 - nu2_short} is taken as the mean squared change in the
 * weights, none of which may grow more than fivefold, and {@code dose_share} is averaged over the
 * rows by their {@code effective_n}. That cap steadies the share, and understates it for a very
 * strong covariate. Both {@code nu2} use the shorter model's {@code S}. The full model's {@code S}
 * depends on the covariates that were left out, which would confuse their confounding with a change
 * of population.
 */
package org.dosetrim.internal.confounding;
