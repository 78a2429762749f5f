package org.dosetrim.internal.sample;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.dosetrim.internal.doses.DiscreteDoses;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.doses.SemicontinuousDoses;
import org.dosetrim.internal.levels.DoseCells;
import org.dosetrim.internal.model.PreparedData;

/**
 * The groups of doses by which a sample is described: its levels, or else any zero and the thirds
 * of the rest. Ties can leave fewer.
 *
 * @param tops the greatest working dose in each band but the last
 */
record DoseBands(double[] tops) implements Serializable {
  /** More levels than this that have an order are put into thirds. */
  private static final int MAX_LEVELS = 5;

  static DoseBands of(PreparedData data) {
    DoseSpace space = data.layout.space();
    if (byLevel(space)) {
      return new DoseBands(Arrays.copyOf(space.nodes(), space.nodes().length - 1));
    }
    List<DoseCells.Cell> cells = DoseCells.of(data).cells();
    double[] shares = cells.stream().mapToDouble(DoseCells.Cell::share).toArray();
    DoubleStream thirds =
        DoubleStream.of(1 / 3.0, 2 / 3.0)
            // A heap at the top must leave a band beneath it.
            .mapToInt(
                share -> Math.max(0, Math.min(cells.size() - 2, DoseCells.reaching(shares, share))))
            .distinct()
            .mapToDouble(place -> cells.get(place).high());
    DoubleStream zero =
        space instanceof SemicontinuousDoses
            ? DoubleStream.of(DoseSpace.ZERO)
            : DoubleStream.empty();
    return new DoseBands(DoubleStream.concat(zero, thirds).map(top -> top + 0.0).toArray());
  }

  static boolean byLevel(DoseSpace space) {
    return space instanceof DiscreteDoses
        && (space.nodes().length <= MAX_LEVELS || !space.hasTrend());
  }

  int count() {
    return tops.length + 1;
  }

  int of(double dose) {
    int found = Arrays.binarySearch(tops, dose + 0.0);
    return found < 0 ? -found - 1 : found;
  }
}
