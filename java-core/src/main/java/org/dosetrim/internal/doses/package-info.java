/** The kind of dose, and its grid. */
package org.dosetrim.internal.doses;
