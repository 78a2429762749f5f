package org.dosetrim.internal.audit;

import java.io.Serializable;
import java.util.function.LongUnaryOperator;
import org.dosetrim.InputException;
import org.dosetrim.internal.text.Text;

/** How often one thing is wrong, and where first. */
public final class FaultCount implements Serializable {
  private long count;
  private long first = Long.MAX_VALUE;

  /** Faults that were counted elsewhere. */
  public static FaultCount of(long count, long first) {
    FaultCount faults = new FaultCount();
    faults.count = count;
    faults.first = first;
    return faults;
  }

  public void record(long origin) {
    count++;
    first = Math.min(first, origin);
  }

  public FaultCount merge(FaultCount other) {
    count += other.count;
    first = Math.min(first, other.first);
    return this;
  }

  /**
   * Throws if anything was recorded.
   *
   * @param noun what was found, in the singular
   */
  public void refuse(String subject, String noun, String advice, LongUnaryOperator rowNumber) {
    if (count > 0) {
      throw new InputException(
          Text.fill(
              "%s has %s, %sin row ",
              subject, Text.count(count, noun), count == 1 ? "" : "the first "),
          rowNumber.applyAsLong(first),
          ". " + advice);
    }
  }
}
