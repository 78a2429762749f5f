package org.dosetrim.internal.passes;

import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import org.dosetrim.Progress;

/** Counts the rows of one pass for a {@link Progress}. Any thread may use it. */
public final class Meter {
  public static final Progress SILENT = (activity, fraction) -> {};

  private final Progress progress;
  private final String activity;
  private final long total;
  private final AtomicLong done = new AtomicLong();

  public Meter(Progress progress, String activity, long total) {
    this.progress = progress;
    this.activity = activity;
    this.total = Math.max(1, total);
  }

  /** Counts rows as done, and ends the job if it has been cancelled. */
  public void advance(long rows) {
    if (progress.cancelled()) {
      throw new CancellationException();
    }
    progress.report(activity, Math.min(1, done.addAndGet(rows) / (double) total));
  }
}
