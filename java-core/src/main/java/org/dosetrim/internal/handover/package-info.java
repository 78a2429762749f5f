/** The wrappers' private files. */
package org.dosetrim.internal.handover;
