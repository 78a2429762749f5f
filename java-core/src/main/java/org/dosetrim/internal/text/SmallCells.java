package org.dosetrim.internal.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Says which counts a report holds back, so that it describes no small set of subjects. */
public final class SmallCells {
  /** The fewest subjects that a figure may describe. */
  public static final int FEWEST = 5;

  /** What a table has in place of a figure. */
  public static final String MARK = "*";

  /** What a sentence has. */
  public static final String HELD_BACK = "[held back]";

  private static final String FEW = "fewer than " + FEWEST;

  private SmallCells() {}

  public static boolean isSmall(long count) {
    return count > 0 && count < FEWEST;
  }

  /** For an effective number, which rounding may leave just under the true one. */
  public static boolean isFew(double subjects) {
    return subjects < FEWEST - 1e-6;
  }

  /** Such as "12", or "fewer than 5". */
  public static String inWords(long count) {
    return isSmall(count) ? FEW : Text.grouped(count);
  }

  /** For a text that ends with a count in brackets, such as "'age' (2)". */
  public static String withoutSmallCount(String text) {
    return text.replaceFirst("\\([1-" + (FEWEST - 1) + "]\\)$", "(" + FEW + ")");
  }

  /** For counts whose total is shown. */
  public static boolean[] hidden(long... counts) {
    return hidden(new long[][] {counts})[0];
  }

  /**
   * The small cells of a table whose totals are shown. One that is alone in its row or column could
   * be found by subtraction, so the next smallest goes with it.
   */
  public static boolean[][] hidden(long[][] counts) {
    int height = counts.length;
    int width = counts[0].length;
    boolean[][] hidden = new boolean[height][width];
    List<List<Cell>> lines = new ArrayList<>();
    for (int i = 0; i < height; i++) {
      int row = i;
      lines.add(IntStream.range(0, width).mapToObj(column -> new Cell(row, column)).toList());
      IntStream.range(0, width).forEach(j -> hidden[row][j] = isSmall(counts[row][j]));
    }
    for (int j = 0; j < width; j++) {
      int column = j;
      lines.add(IntStream.range(0, height).mapToObj(row -> new Cell(row, column)).toList());
    }
    // A zero would hide little, since a reader may guess it.
    Comparator<Cell> cheapest =
        Comparator.comparingLong(
            cell ->
                counts[cell.row][cell.column] == 0
                    ? Long.MAX_VALUE
                    : counts[cell.row][cell.column]);
    for (boolean changed = true; changed; ) {
      changed = false;
      for (List<Cell> line : lines) {
        List<Cell> shown = line.stream().filter(cell -> !hidden[cell.row][cell.column]).toList();
        if (shown.size() == line.size() - 1 && !shown.isEmpty()) {
          Cell next = shown.stream().min(cheapest).orElseThrow();
          hidden[next.row][next.column] = true;
          changed = true;
        }
      }
    }
    return hidden;
  }

  private record Cell(int row, int column) {}
}
