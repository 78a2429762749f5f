/** What a result holds. */
package org.dosetrim.internal.result;
