/**
 * A dose's heaps and levels, their probabilities, and each subject's terms at them: the first steps
 * of the spline. The notation is that of docs/method.md.
 *
 * <p>1. Levels. Going up the distinct doses, a level ends when it has 1/40 of the weight, or the
 * next dose has that much alone. It also ends when it has 5 subjects and 0.3%, and would grow wider
 * than 1/20 of the middle 98% of the doses. A smaller last level joins the one before. A level's
 * node {@code a_j} is its mean dose, and {@code p_j} its share. The zero of a semicontinuous dose
 * is one more level. Past 8,192 distinct doses, neighbours are counted together, which keeps memory
 * flat.
 *
 * <p>2. Their probabilities. {@code l_j(x)} is the log of the subject's tabulated density at the
 * node, or else of a normal one, whose tails become a power past 4 standard deviations. A kernel
 * shape is not used, since heaps make it spiky.
 *
 * <pre>{@code
 * P_j(x) = exp(alpha_j + beta l_j(x)) / its sum over the levels
 * }</pre>
 *
 * <p>Maximum likelihood gives {@code alpha} and {@code beta}, so each level's mean probability is
 * its share. The density that {@code S} sees is {@code P_j f_j / p_j}, where {@code f} is the
 * doses' marginal density, smoothed over 0.25 sd.
 *
 * <p>3. The table. With {@code I_j = 1} at the subject's level, Theorem 1 is
 *
 * <pre>{@code
 * den_j = S_j + S'_j (I_j - P_j)        num_j = den_j mu(X, a_j) + I_j S_j (Y - mu(X, A)) / P_j
 * }</pre>
 *
 * <p>A level is small, so ratios are taken as {@code "ratio_eif"} takes them, over the plug-in
 * denominator. A level is left out if it retains under 1%, or if its outcomes carry under 5% of
 * their due weight.
 */
package org.dosetrim.internal.levels;
