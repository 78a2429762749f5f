package org.dosetrim.internal.crossfit;

import org.dosetrim.internal.text.Limits;
import org.dosetrim.internal.text.Text;

/** What a cross-fit needs of Java's heap. The predictions over the grid never lie in it whole. */
public record Memory(long rows, long columns) {
  /** How many rows are predicted at once. */
  public static final int BATCH_ROWS = 1 << 15;

  /** The value, its standardised copy and its bin. */
  private static final int BYTES_PER_VALUE = 14;

  /** The terms of the regression within units, and the working arrays of its projections. */
  private static final int COLUMNS_OF_A_PANEL = 20;

  /** The rows of each period that the hazards are learnt from, as a multiple of the subjects'. */
  private static final int COPIES_FOR_HAZARDS = 4;

  /** Their targets and weights. */
  private static final int COLUMNS_OF_HAZARDS = 30;

  private static final int BYTES_PER_ROW = 120;
  private static final int THREAD_BYTES_PER_ROW = 30;
  private static final long THREAD_BYTES = 32L << 20;

  /**
   * Each label of a covariate becomes a column too. Fixed effects add the covariates' means, and
   * copies of both.
   */
  static Memory of(Frame frame) {
    long columns =
        frame.covariates().stream().mapToLong(column -> 1L + column.labels().size()).sum();
    if (frame.event() != null) {
      return new Memory(frame.rows(), COPIES_FOR_HAZARDS * columns + COLUMNS_OF_HAZARDS);
    }
    return new Memory(
        frame.rows(), frame.fixedEffects().isEmpty() ? columns : 3 * columns + COLUMNS_OF_A_PANEL);
  }

  private long shared() {
    return rows * (BYTES_PER_VALUE * columns + BYTES_PER_ROW);
  }

  private long perThread() {
    return rows * THREAD_BYTES_PER_ROW + Math.min(THREAD_BYTES, 1000 * rows);
  }

  /** Refuses a job that cannot fit. One with too many columns is left to that limit's message. */
  public void check() {
    long heap = Runtime.getRuntime().maxMemory();
    long need = shared() + perThread();
    if (need > heap && columns <= 2L * Limits.COVARIATES) {
      String option = "-Xmx" + (((3 * need / 2) >> 30) + 1) + "g";
      throw Text.error(
          "Fitting %s rows needs about %s MiB of Java's memory, but it has %s MiB. Start again with the Java option %s: in R, run options(java.parameters = \"%s\") before dosetrim is first used; in Python, set the environment variable DOSETRIM_JAVA_OPTIONS to it.",
          rows, need >> 20, heap >> 20, option, option);
    }
  }

  /** As many of the wanted threads as there is room for. */
  public int threads(int wanted) {
    long room = (Runtime.getRuntime().maxMemory() - shared()) / perThread();
    int most = 4 * Runtime.getRuntime().availableProcessors();
    return (int) Math.max(1, Math.min(Math.min(wanted, most), room));
  }
}
