/** Messages, and checked arguments. */
package org.dosetrim.internal.text;
