/**
 * What the wrappers call. It decodes, calls {@code org.dosetrim} and encodes.
 *
 * <p>The facade takes an operation's name and JSON, and refuses a key that it does not know. Each
 * job runs on a Java thread that the caller polls, which gives progress bars and Ctrl-C. A poll may
 * bring a question, as when a cross-fit needs the user's learner, and the job waits for the answer.
 * Bulk data go through private Arrow files, once for each nuisances object.
 */
package org.dosetrim.internal.facade;
