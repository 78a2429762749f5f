/**
 * The thresholds of {@code trim}.
 *
 * <p>{@code retained} is not monotone in the threshold, so the search scans upward for the first
 * crossing, and solves it to 1e-10. The interval is Corollary 1's, with analytic derivatives.
 * Giving the solved thresholds as {@code threshold} repeats the estimates to about 1e-7.
 */
package org.dosetrim.internal.thresholds;
