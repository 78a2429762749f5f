/**
 * Trimmed dose-response curves. Start at {@link org.dosetrim.Dosetrim}.
 *
 * <p>This package is the whole Java API. Everything under {@code org.dosetrim.internal} may change
 * in any release.
 */
package org.dosetrim;
