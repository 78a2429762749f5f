/** Users' files. */
package org.dosetrim.internal.io;
