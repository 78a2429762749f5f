package org.dosetrim.internal.data;

import java.util.Locale;
import org.dosetrim.InputException;

/** The sizes past which input is refused. */
public final class Limits {
  public static final int NODES = 2000;
  public static final int DOSES = 1000;
  public static final int LEVELS = 100;
  public static final int CANDIDATES = 10_000;

  /** Each fold has its own table of a kernel-shaped density. */
  public static final int KERNEL_FOLDS = 1000;

  private Limits() {}

  public static void check(String argument, long found, int limit, String noun) {
    if (found > limit) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "`%s` has %d %s, but the limit is %d. Use fewer.",
              argument,
              found,
              noun,
              limit));
    }
  }
}
