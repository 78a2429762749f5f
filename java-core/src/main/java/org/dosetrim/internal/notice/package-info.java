/** A warning as a value, its wording, and the migration of stored sentences. */
package org.dosetrim.internal.notice;
