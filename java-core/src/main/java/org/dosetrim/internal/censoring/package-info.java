/**
 * The arithmetic of a time to an event: its periods, the rows of a hazard, and the {@code
 * Transformation} of docs/time-to-event.md.
 *
 * <p>Each hazard is learnt as a probability, on a row for each subject and period at risk. These
 * are the choices, each with its reason:
 *
 * <ul>
 *   <li>Each ending has its own periods: up to six, of about 40 endings or more. A time that could
 *       fill one has its own. No period is empty, and a site's closing date is learnt apart from
 *       other losses.
 *   <li>Within a period, a subject's hazard is spread over time as everyone's is. A constant rate
 *       would make both models wrong for whole years. Ties are exact up to 200 different times, and
 *       wherever 1 in 200 endings share one.
 *   <li>The column {@code period} holds the period's overall log odds. Even a linear learner then
 *       fits the baseline.
 *   <li>A row that was followed in part is kept with that probability. Not every classifier takes
 *       weights.
 *   <li>Past 3,000 rows of 0, eight are kept for each ending, and the odds are scaled back. More
 *       would add time, and little else.
 *   <li>An ending that under 10 subjects have gets its overall hazard. There is nothing to learn
 *       from.
 * </ul>
 *
 * <p>The nuisances' {@code outcome} is {@code Y*}, {@code known_outcome} is {@code Z}, and {@code
 * censoring_weight} is {@code 1 / G(T)}, or 0 for the censored. That weight enters {@code
 * effective_n}, and so the checks on few subjects and events. It stays out of the spline's weights,
 * where it would favour the levels with more events. The learner's R-squared and the bounds on
 * hidden confounding are those of {@code Z}, with the same weight.
 */
package org.dosetrim.internal.censoring;
