package org.dosetrim.internal.spline;

import java.util.Arrays;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.levels.DoseCells;
import org.dosetrim.internal.levels.LevelProbabilities;
import org.dosetrim.internal.levels.Levels;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.model.PreparedData;

/**
 * Where working doses lie for the spline, in standard deviations. A long tail is drawn in by
 * asinh((dose - origin) / scale), which takes zeros and negative doses too.
 */
final class Axis {
  private static final double LONG_TAIL = 1.25;

  /** The standard deviation of a window's Gaussian weights. */
  private static final double WINDOW = 0.25;

  /** Past this many subjects, the window at a reference narrows. */
  private static final double SUBJECTS_TO_NARROW = 2000;

  /** Nor is it wider than this share of the spread of one subject's doses. */
  private static final double OF_OWN_SPREAD = 0.5;

  private static final double NARROWEST = 0.01;

  private final double referenceWidth;
  private final Levels levels;
  private final Grid grid;
  private final boolean bent;
  private final double unit;
  private final double origin;
  private final double scale;
  private final double sd;
  private final double[] nodes;

  Axis(PreparedData data) {
    DoseCells doses = DoseCells.of(data);
    levels = Levels.of(data);
    grid = data.layout.grid();
    double mean = doses.mean(dose -> dose);
    unit = Math.sqrt(doses.mean(dose -> Math.pow(dose - mean, 2)));
    double forSize =
        WINDOW * Math.min(1, Math.pow(SUBJECTS_TO_NARROW / data.summary.doses.count(), 0.25));
    referenceWidth =
        Math.min(
            forSize,
            Math.max(NARROWEST, OF_OWN_SPREAD * LevelProbabilities.of(data).spread() / unit));
    double skewness = doses.mean(dose -> Math.pow((dose - mean) / unit, 3));
    bent = Math.abs(skewness) > LONG_TAIL;
    origin = bent ? doses.quantile(skewness > 0 ? 0.05 : 0.95) : mean;
    double toMedian = Math.abs(doses.quantile(0.5) - origin);
    // Half the doses may be tied at the origin.
    scale = bent && toMedian > 0 ? toMedian / 2 : unit / 2;
    double centre = doses.mean(this::unscaled);
    sd = Math.sqrt(doses.mean(dose -> Math.pow(unscaled(dose) - centre, 2)));
    nodes = Arrays.stream(levels.nodes()).map(this::at).toArray();
  }

  /** The standard deviation of the working doses. */
  double unit() {
    return unit;
  }

  private double unscaled(double dose) {
    double z = (dose - origin) / scale;
    return bent ? Math.copySign(Math.log(Math.abs(z) + Math.hypot(1, z)), z) : z;
  }

  double at(double dose) {
    return unscaled(dose) / sd;
  }

  /** The derivative of {@link #at}. */
  double slope(double dose) {
    return 1 / (sd * scale * (bent ? Math.hypot(1, (dose - origin) / scale) : 1));
  }

  /** Where a level on the axis lies. */
  double node(int level) {
    return nodes[level];
  }

  /** From 1 for a level at the dose, down to 0 for one past twice the window's width. */
  double nearness(int level, double dose) {
    double log = logNearness(level, dose, WINDOW);
    return log < -2 ? 0 : Math.exp(log);
  }

  private double logNearness(int level, double dose, double width) {
    return -Math.pow((nodes[level] - at(dose)) / width, 2) / 2;
  }

  /** The levels around a dose, each weighted by its share and nearness. Zero is its own window. */
  double[] window(double dose) {
    return window(dose, WINDOW);
  }

  /**
   * What an effect compares with. Those retained at a dose are trimmed less on the side of the
   * window that faces it, which biases the effect by the square of the width. So that shrinks as
   * the standard error does.
   */
  double[] referenceWindow(double dose) {
    return window(dose, referenceWidth);
  }

  private double[] window(double dose, double width) {
    double[] logs =
        Matrices.vector(
            levels.count(),
            j ->
                (j == levels.onAxis()) != (dose == DoseSpace.ZERO) || !levels.within(grid, j)
                    ? Double.NEGATIVE_INFINITY
                    : j == levels.onAxis()
                        ? 0
                        : Math.log(levels.get(j).share()) + logNearness(j, dose, width));
    double total = Matrices.logOfSum(logs);
    return Arrays.stream(logs).map(log -> Math.exp(log - total)).toArray();
  }

  /** A figure of each level, read at a dose: linear between nodes, and level beyond them. */
  double interpolate(double[] byLevel, double dose) {
    if (dose == DoseSpace.ZERO) {
      return byLevel[levels.onAxis()];
    }
    int cell = Grid.cell(nodes, at(dose));
    double fraction = (at(dose) - nodes[cell]) / (nodes[cell + 1] - nodes[cell]);
    return Grid.between(byLevel, cell, Math.max(0, Math.min(1, fraction)));
  }
}
