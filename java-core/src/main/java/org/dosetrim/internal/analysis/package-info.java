/**
 * What {@code dose_analysis} chooses and {@code update} keeps, the methods in words, and sweeps. A
 * {@code Digest} holds all that an analysis says.
 */
package org.dosetrim.internal.analysis;
