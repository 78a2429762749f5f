/**
 * The main pass, which computes each subject's terms and sums a score's moments, and the trend's
 * scoring.
 *
 * <p>With {@code abar = INT u pi du} and {@code m = INT mu pi du}, the trend and its influence
 * value are:
 *
 * <pre>{@code
 * trend = sum (A - abar) (Y - m) / sum (A - abar)^2
 * influence = (A - abar) (Y - m - trend (A - abar)) / mean (A - abar)^2
 * }</pre>
 *
 * <p>For a normal or kernel shape, {@code abar} is {@code density_mean}, and beyond the grid {@code
 * mu} follows the line through its two ends. A tabulated density leaves out the subjects off its
 * grid. {@code effective_n} is that of the weights {@code (A - abar)^2}. A cluster with much of
 * that weight draws the trend to itself and hides its residual, so {@code df} is at most the
 * effective number of clusters, or subjects, less one.
 */
package org.dosetrim.internal.sums;
