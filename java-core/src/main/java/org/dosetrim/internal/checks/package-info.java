/**
 * Every rule that gives a status or a notice. A rule is one class, with its code, its test and its
 * advice. {@code FewRetained} is a short one to copy.
 *
 * <ol>
 *   <li>Its fields are its evidence. Values fill the template's places in order, and become the
 *       notice's figures. A rule that gives no status leaves out {@code flag}.
 *   <li>Name it where it runs: {@code FitChecks} for a data frame, {@code Verdict} for an estimate,
 *       or {@code Review} for an analysis. If another check's cause can explain it, say so in
 *       {@code Review.CAUSES}.
 *   <li>Give it a row in docs/checks.md, or {@code CatalogueTest} fails. Test its advice by
 *       following it.
 * </ol>
 *
 * <p>The wrappers, files and pooling need no change.
 */
package org.dosetrim.internal.checks;
