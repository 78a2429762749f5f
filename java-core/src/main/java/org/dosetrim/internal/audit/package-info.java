/** The values that are refused. */
package org.dosetrim.internal.audit;
