/** The arithmetic of fixed effects: projections, the regression within units, and raking. */
package org.dosetrim.internal.panel;
