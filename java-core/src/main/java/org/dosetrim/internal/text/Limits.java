package org.dosetrim.internal.text;

/** The sizes past which input is refused. */
public final class Limits {
  public static final int NODES = 2000;

  /** Rows of a table: doses times groups. */
  public static final int DOSES = 1000;

  public static final int LEVELS = 100;
  public static final int CANDIDATES = 10_000;

  /** Each category of a covariate counts as one. */
  public static final int COVARIATES = 5000;

  /** Each fold has its own table of a kernel-shaped density. */
  public static final int KERNEL_FOLDS = 1000;

  public static final int STRATA = 100_000;

  /** Columns. Their levels have no limit. */
  public static final int FIXED_EFFECTS = 5;

  public static final int EVENT_KINDS = 20;
  public static final int GROUPS = 20;
  public static final int REPEATS = 50;
  public static final int POOLED = 200;

  private Limits() {}

  public static void check(String argument, long found, int limit, String noun) {
    if (found > limit) {
      throw Text.error(
          "`%s` has %s %s, but the limit is %s. Use fewer.", argument, found, noun, limit);
    }
  }
}
