/**
 * A subject's {@code mu} and density as functions of the dose, the indicator, and the sampling
 * design.
 *
 * <p>For a new part of the nuisances, add a constant to {@code Part}, and to {@code BOTH_MODELS} or
 * {@code DOSE_MODEL} there, and read it in {@code Subject}. If it changes an estimate, add it to
 * {@code Layouts.OF_FORMAT_3}. Files, the audit, the hand-over and Spark follow from it. Add the
 * argument to {@code Nuisances.Builder}, and to {@code nuisances} in R and Python.
 *
 * <p>The kernel shape of a density is a weighted Gaussian kernel estimate with Silverman's
 * bandwidth. One imaginary subject with a Cauchy distribution is mixed in, so that no residual has
 * a density of zero. For scores, {@code T} is a monotone cubic through the extremes and nine
 * quantiles, and {@code pi(a, x) = f(T(a), x) T'(a)}, where {@code f} is the density of the score.
 */
package org.dosetrim.internal.model;
