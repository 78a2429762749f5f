package org.dosetrim.internal.crossfit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.dosetrim.DoseScale;
import org.dosetrim.internal.doses.DoseSpace;

/** Where the outcome is predicted, unless the user says. */
final class DefaultGrid {
  private static final int NODES = 31;

  /** The grid's nodes follow the data by this share, and are evenly spaced by the rest. */
  private static final double FOLLOW_DATA = 2.0 / 3;

  private DefaultGrid() {}

  /** In the user's unit. */
  static double[] of(Frame frame, DoseKind kind) {
    double[] given =
        Arrays.stream(frame.weightedDoses())
            .filter(dose -> DoseSpace.working(kind.type(), kind.scale(), dose) != DoseSpace.ZERO)
            .sorted()
            .toArray();
    double[] sorted = kind.working(given);
    int last = sorted.length - 1;
    double range = sorted[last] - sorted[0];
    IntToDoubleFunction share =
        i -> FOLLOW_DATA * i / last + (1 - FOLLOW_DATA) * (sorted[i] - sorted[0]) / range;
    List<Double> nodes = new ArrayList<>(List.of(sorted[0]));
    int i = 0;
    for (int node = 1; node < NODES - 1; node++) {
      double wanted = node / (NODES - 1.0);
      while (share.applyAsDouble(i + 1) < wanted) {
        i++;
      }
      double fraction =
          (wanted - share.applyAsDouble(i)) / (share.applyAsDouble(i + 1) - share.applyAsDouble(i));
      double dose = sorted[i] + fraction * (sorted[i + 1] - sorted[i]);
      // A heap of equal doses would give the same node several times.
      if (Math.min(dose - nodes.get(nodes.size() - 1), sorted[last] - dose) > 1e-9 * range) {
        nodes.add(dose);
      }
    }
    DoubleStream inner =
        nodes.stream()
            .skip(1)
            .mapToDouble(dose -> kind.scale() == DoseScale.LOG ? Math.exp(dose) : dose);
    // The ends are the doses themselves, which exp(log(dose)) could miss.
    return DoubleStream.concat(
            DoubleStream.concat(DoubleStream.of(given[0]), inner), DoubleStream.of(given[last]))
        .toArray();
  }
}
