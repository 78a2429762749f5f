package org.dosetrim.internal.levels;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.doses.SemicontinuousDoses;
import org.dosetrim.internal.levels.DoseCells.Cell;
import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.model.PreparedData;

/**
 * A dose cut into levels of about equal weight, in increasing order. A heap is a level of its own.
 * The zero of a semicontinuous dose is one more, which comes last.
 */
public final class Levels implements Serializable {
  /** With fewer there is nothing to smooth: the tests' fixed curve would pass through them all. */
  public static final int FEWEST = 5;

  private static final double FULL_SHARE = 1.0 / 40;
  private static final double LEAST_SHARE = 0.003;
  private static final int LEAST_SUBJECTS = 5;

  /** In the tails, the widest level as a share of the range of the middle 98% of the doses. */
  private static final double WIDEST = 1.0 / 20;

  /** The bandwidth of the doses' marginal density, in their standard deviations. */
  private static final double MARGINAL_BANDWIDTH = 0.25;

  private final List<Cell> levels;
  private final boolean hasZero;

  /** Where each level starts, and then infinity. */
  private final double[] starts;

  private final double[] widths;

  private Levels(DoseCells doses, double sd, boolean hasZero) {
    this.hasZero = hasZero;
    levels = cut(doses);
    starts =
        DoubleStream.concat(
                levels.stream().mapToDouble(Cell::low), DoubleStream.of(Double.POSITIVE_INFINITY))
            .toArray();
    widths =
        levels.stream()
            .mapToDouble(
                level ->
                    level.share() / marginalDensity(doses, level.mean(), MARGINAL_BANDWIDTH * sd))
            .toArray();
  }

  public static Levels of(PreparedData data) {
    boolean hasZero = data.layout.space() instanceof SemicontinuousDoses;
    return data.once(Levels.class, () -> new Levels(DoseCells.of(data), data.doseUnit(), hasZero));
  }

  private static List<Cell> cut(DoseCells doses) {
    double widest = WIDEST * (doses.quantile(0.99) - doses.quantile(0.01));
    List<Cell> levels = new ArrayList<>();
    Cell open = doses.cells().get(0);
    for (Cell next : doses.cells().subList(1, doses.cells().size())) {
      boolean ends =
          DoseCells.reaches(Math.max(open.share(), next.share()), FULL_SHARE)
              || (canStandAlone(open) && !DoseCells.reaches(widest, next.high() - open.low()));
      if (ends) {
        levels.add(open);
      }
      open = ends ? next : open.merge(next);
    }
    levels.add(
        canStandAlone(open) || levels.isEmpty()
            ? open
            : levels.remove(levels.size() - 1).merge(open));
    return levels;
  }

  private static boolean canStandAlone(Cell level) {
    return level.subjects() >= LEAST_SUBJECTS && DoseCells.reaches(level.share(), LEAST_SHARE);
  }

  /** A Gaussian kernel estimate, corrected for the kernel's mass beyond the doses' ends. */
  private static double marginalDensity(DoseCells doses, double at, double bandwidth) {
    List<Cell> cells = doses.cells();
    double within =
        Normal.cdf((cells.get(cells.size() - 1).high() - at) / bandwidth)
            - Normal.cdf((cells.get(0).low() - at) / bandwidth);
    return doses.mean(dose -> Normal.pdf((dose - at) / bandwidth))
        / (bandwidth * Math.max(0.5, within));
  }

  /** How many there are, with any zero. */
  public int count() {
    return levels.size() + (hasZero ? 1 : 0);
  }

  /** How many lie on the dose's axis. Any zero has this place. */
  public int onAxis() {
    return levels.size();
  }

  /** The level of a working dose. */
  public int of(double dose) {
    return dose == DoseSpace.ZERO ? onAxis() : Grid.cell(starts, dose);
  }

  /** A level on the axis. Its mean dose is its node, and its share is among those levels. */
  public Cell get(int level) {
    return levels.get(level);
  }

  public double[] nodes() {
    return levels.stream().mapToDouble(Cell::mean).toArray();
  }

  public double[] shares() {
    return levels.stream().mapToDouble(Cell::share).toArray();
  }

  /** What turns a level's probability into a density: its share over the marginal density. */
  double width(int level) {
    return level < widths.length ? widths[level] : 1;
  }

  /** Whether the nuisances describe every dose of a level. */
  public boolean within(Grid grid, int level) {
    return level == onAxis() || (grid.covers(get(level).low()) && grid.covers(get(level).high()));
  }
}
