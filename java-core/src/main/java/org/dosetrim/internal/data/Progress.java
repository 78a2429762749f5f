package org.dosetrim.internal.data;

import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;

/** How far a job has come, and the switch that stops it. Any thread may use it. */
public final class Progress {
  private final AtomicLong done = new AtomicLong();
  private volatile String activity = "starting";
  private volatile long total = 1;
  private volatile boolean cancelled;

  public void begin(String newActivity, long rows) {
    done.set(0);
    total = Math.max(1, rows);
    activity = newActivity;
  }

  /** Counts rows as done, and ends the job if it has been cancelled. */
  public void advance(long rows) {
    if (cancelled) {
      throw new CancellationException();
    }
    done.addAndGet(rows);
  }

  public void cancel() {
    cancelled = true;
  }

  public String activity() {
    return activity;
  }

  public double fraction() {
    return Math.min(1, done.get() / (double) total);
  }
}
