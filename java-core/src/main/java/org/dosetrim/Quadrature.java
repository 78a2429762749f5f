package org.dosetrim;

/** How integrals over doses are computed. */
public enum Quadrature {
  /** The integral itself, refined wherever the density crosses the threshold. */
  EXACT,
  /** The sum over the grid's nodes, as in the authors' script. */
  GRID
}
