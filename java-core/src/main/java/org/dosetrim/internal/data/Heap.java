package org.dosetrim.internal.data;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.dosetrim.internal.text.Text;

/**
 * A working dose, of those with a density, that many subjects share, such as zero.
 *
 * @param share of the subjects who have any weight
 */
public record Heap(double dose, double share) {
  /** A heap with this share of the subjects is large enough to distort the estimates near it. */
  public static final double LARGE = 0.05;

  private static final String WARNED_OF = "doses heaped on";

  /**
   * Whether tied doses are a heap. Rounding makes ties too, but leaves neighbouring values about as
   * common. So a heap is three times as common as either neighbour, or holds a quarter of all.
   */
  public static boolean standsOut(long count, long commonerNeighbour, long subjects) {
    return count >= 10 && (count >= 3 * commonerNeighbour || 4 * count >= subjects);
  }

  /** Such as "38% of the doses are tied at 0". */
  public static String describe(List<Heap> heaps, DoubleUnaryOperator toUser) {
    return Text.fill(
        "%s of the doses are tied at %s",
        Text.percent(heaps.stream().mapToDouble(Heap::share).sum()),
        heaps.stream().map(heap -> Text.number(toUser.applyAsDouble(heap.dose))).toList());
  }

  /** The cross-fit's warning about them, without its advice. */
  public static String warning(String column, double share, List<String> doses) {
    return Text.fill(
        "%s has %s of its %s %s, which distorts a kernel's estimates.",
        column, Text.percent(share), WARNED_OF, doses);
  }

  /** Whether a warning of the cross-fit, by any release, is that one. */
  public static boolean isWarnedOfIn(String warning) {
    return warning.contains("% of its " + WARNED_OF);
  }

  /**
   * What to do about tied doses.
   *
   * @param smoothable whether the doses are many enough for the spline
   * @param proviso anything else that the spline needs, with its leading space
   */
  public static String cure(boolean smoothable, String proviso, boolean atZero) {
    String other =
        atZero
            ? "set `treatment_type` to 'semicontinuous'."
            : "set `treatment_type` to 'discrete', after grouping any rare doses.";
    return smoothable
        ? Text.fill("Set `smoother` to 'spline'%s, or %s", proviso, other)
        : Text.capitalised(other);
  }
}
