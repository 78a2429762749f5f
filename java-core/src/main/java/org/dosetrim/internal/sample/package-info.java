/**
 * Who was studied and left out, the sample's table and the unadjusted curve. That is a local linear
 * regression with a bandwidth of {@code sd(dose) n^(-1/5)}.
 */
package org.dosetrim.internal.sample;
