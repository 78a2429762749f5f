package org.dosetrim.internal.data;

import java.io.Serializable;
import java.util.function.LongUnaryOperator;
import org.dosetrim.InputException;
import org.dosetrim.internal.text.Text;

/** How often one thing is wrong, and where first. */
public final class Defect implements Serializable {
  private static final long serialVersionUID = 1;

  private long count;
  private long first = Long.MAX_VALUE;

  /** A defect that was counted elsewhere. */
  public static Defect of(long count, long first) {
    Defect defect = new Defect();
    defect.count = count;
    defect.first = first;
    return defect;
  }

  public void record(long origin) {
    count++;
    first = Math.min(first, origin);
  }

  public Defect merge(Defect other) {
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
          subject
              + " has "
              + Text.count(count, noun)
              + (count == 1 ? ", in row " : ", the first in row "),
          rowNumber.applyAsLong(first),
          ". " + advice);
    }
  }
}
