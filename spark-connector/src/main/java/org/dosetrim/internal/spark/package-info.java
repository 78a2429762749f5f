/**
 * Runs the engine's passes and models over a DataFrame's partitions.
 *
 * <p>Each pass is one Spark job. These read the arrays:
 *
 * <ul>
 *   <li>Any estimate takes 2, the audit and the estimate, and 1 more to check a kernel's smoothing.
 *   <li>Tuning takes 1 for each setting, with any number of candidates. {@code debias} with an
 *       automatic bandwidth takes 1, and 1 for each halving.
 *   <li>The spline takes 1 for its table, and none to tune or check. A slope's test adds an
 *       effect's.
 *   <li>The kernel's t intervals take 1, and so does the check of the densities under {@code
 *       epsilon}, untrimmed or {@code dr_subset}.
 *   <li>{@code trim} takes 1 to scan, now and then 1 to polish, and if anything is tuned 3 to 6 for
 *       quantiles and a few that all candidate bandwidths share.
 * </ul>
 *
 * <p>These read plain columns:
 *
 * <ul>
 *   <li>Any estimate takes 1, and 4 to 7 more where many doses are tied.
 *   <li>Default doses, a default reference or any tuning take 3 to 6, for the quantiles.
 *   <li>{@code by} takes 1 to find the groups, and under the kernel 5 to 8 to find their heaps.
 *   <li>The spline takes 1 for the levels, and a few for their probabilities, which also read a
 *       tabulated density.
 *   <li>A kernel-shaped density takes 4 to 7, and strata 1.
 * </ul>
 *
 * <p>Clusters or strata add one shuffle, which alone moves data between executors. Clusters are
 * never collected.
 *
 * <p>In a cross-fit, a row's fold is a hash of its cluster, or else of its values and its number
 * among identical rows. So folds are random, do not depend on the partitions, and survive a retried
 * task. The numbering costs one shuffle. The sample also has the rows with the extreme doses and
 * outcomes, and one for each level.
 */
package org.dosetrim.internal.spark;
