/**
 * The finding's sentences. {@code Figures} writes each number, for the sentences and the tables
 * alike.
 *
 * <p>It uses only rows that are ok, and tests at the analysis's level. It gives:
 *
 * <ul>
 *   <li>The shape, if the overall test shows an effect. A rise or fall must exceed chance, and a
 *       turn needs the nonlinear test, or a dose of zero that stands apart.
 *   <li>Comparisons at round doses, and whom they describe. With an effect it quotes the clearest
 *       on each side of the reference, and otherwise middling ones.
 *   <li>The trend, if the curve is near a line, overlap is poor, or only the trend shows an effect.
 *   <li>Hotelling's test of all the levels, if they have no order.
 *   <li>With {@code by}, whether groups differ, in their curves or else in their trends.
 *   <li>If the overall test shows no effect, why an interval that leaves out zero is only a hint.
 *   <li>If something was shown, the hidden confounder that would erase it.
 * </ul>
 */
package org.dosetrim.internal.finding;
