/**
 * An {@code Outcome}, complete, missing or censored, declares its kind and names its checks.
 *
 * <p>A new kind is an {@code OutcomeRecipe} for the fit, and an {@code Outcome} for the estimates.
 * {@code OutcomeFitChecks} and {@code OutcomeChecks} give the rules of the checks that they name.
 */
package org.dosetrim.internal.outcome;
