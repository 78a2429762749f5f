/**
 * The profile, balance and the learners' fit. The notation is that of docs/method.md.
 *
 * <p>The target for a covariate {@code x} at dose {@code a} is its mean among the retained, with
 * weights {@code w INT K S du}. {@code difference_before} is its mean with weights {@code w K(A -
 * a)} less the target, over {@code sd(x)}. {@code difference_after} uses the weights {@code w K(A -
 * a) S / pi}, and {@code effective_n} is how many subjects or clusters those are worth. The summary
 * names a covariate whose difference is above 0.1 at a dose that is {@code ok}, and significant at
 * 1% after Bonferroni's correction for all covariates and doses.
 */
package org.dosetrim.internal.diagnostics;
