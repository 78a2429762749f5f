/**
 * Blocks of rows, passes over them, their runner, and exact quantiles.
 *
 * <p>The engine only makes passes over the rows. A {@code Pass} turns blocks of rows into a small
 * summary that can be merged and serialised, so threads, files and Spark share one code path. On
 * one machine, chunks are fixed and merge in order, so the number of threads does not change the
 * result. Outcomes are centred first, so a mean near 1e9 costs no digits. {@code PassesTest} runs
 * every pass on shuffled, split and merged rows, and fails for one that it does not reach.
 *
 * <p>What holds whatever the settings, such as the levels' probabilities, is {@code Learnt} once
 * for each set of nuisances. The audit takes a checksum of the nuisances, and a result keeps it
 * with its influence function. So a follow-up estimates again only if the checksum differs or is
 * absent, to see whether the result still holds.
 */
package org.dosetrim.internal.passes;
