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
}
