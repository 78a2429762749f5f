/**
 * Pooling, and the comparison of groups.
 *
 * <p>{@code pool_results} applies Rubin's rules to the whole curve of {@code M} results: the mean
 * estimate, and the mean covariance plus {@code (1 + 1/M)} times the covariance between the
 * estimates. Intervals use Rubin's degrees of freedom, or Barnard and Rubin's where the results
 * have {@code df}. Bands are never narrower than intervals. Ratios pool on the log scale, and a
 * dose takes its worst status. The terms of the spline's tests pool in the same way.
 */
package org.dosetrim.internal.combine;
