/**
 * Reads a formula such as {@code y ~ dose | age + factor(store) | year}. R and Python compute its
 * terms.
 */
package org.dosetrim.internal.formula;
