/** Array operations, with SIMD and without. Only the hot loops may use it. */
package org.dosetrim.internal.vector;
