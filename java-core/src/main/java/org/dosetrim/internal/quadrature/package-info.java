/** Weights over doses, the sum over nodes, and the exact rule. */
package org.dosetrim.internal.quadrature;
