/** The facade's way to what the API's classes hold privately. */
package org.dosetrim.internal.access;
