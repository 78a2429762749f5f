package org.dosetrim;

/**
 * Follows a job, and can stop it. Several threads call it, many times a second, so it must be quick
 * and thread-safe.
 *
 * @see Nuisances#withProgress
 */
@FunctionalInterface
public interface Progress {
  /** Takes the name of the current pass over the rows, and the share of it that is done. */
  void report(String activity, double fraction);

  /** Once this is true, the job ends with a {@link java.util.concurrent.CancellationException}. */
  default boolean cancelled() {
    return false;
  }
}
