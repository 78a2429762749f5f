/** Distributions, Gauss nodes and small matrices. */
package org.dosetrim.internal.math;
