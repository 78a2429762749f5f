/** {@code CrossFit}, which runs a plan from columns to nuisances. */
package org.dosetrim.internal.fitting;
