/** A result in words. */
package org.dosetrim.internal.report;
