package org.dosetrim.internal.quadrature;

import static org.dosetrim.internal.vector.Backend.MATH;

import org.dosetrim.internal.vector.Arithmetic;

/**
 * The panels, and parts of panels, whose own Gauss nodes resolve one subject's indicator. They are
 * listed first, so that their points can be placed a vector at a time.
 */
final class GentlePanels {
  private final double[] fractions;
  private final int[] firstRows;

  /** The density, or the dose where it is not tabulated, at each left end, and its rise. */
  private final double[] starts;

  private final double[] rises;
  private final double[] muStarts;
  private final double[] muRises;
  private int count;

  GentlePanels(PanelRule rule) {
    fractions = rule.fractions;
    firstRows = new int[(rule.parts + 1) / 2 * rule.live.length];
    starts = Arithmetic.array(firstRows.length);
    rises = starts.clone();
    muStarts = starts.clone();
    muRises = starts.clone();
  }

  void add(int firstRow, double left, double right, double muLeft, double muRight) {
    firstRows[count] = firstRow;
    starts[count] = left;
    rises[count] = right - left;
    muStarts[count] = muLeft;
    muRises[count++] = muRight - muLeft;
  }

  /** Writes out every point, gives their number, and empties the list. */
  int drain(int[] rows, double[] along, double[] mu) {
    int panels = count;
    count = 0;
    MATH.interpolate(starts, rises, panels, fractions, along);
    MATH.interpolate(muStarts, muRises, panels, fractions, mu);
    System.arraycopy(firstRows, 0, rows, 0, panels);
    int points = panels * fractions.length;
    for (int point = panels; point < points; point++) {
      rows[point] = rows[point - panels] + 1;
    }
    return points;
  }
}
