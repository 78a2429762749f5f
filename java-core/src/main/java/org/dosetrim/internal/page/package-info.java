/** A digest as the HTML report, or as printed text. */
package org.dosetrim.internal.page;
