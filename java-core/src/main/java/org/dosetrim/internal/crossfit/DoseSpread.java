package org.dosetrim.internal.crossfit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.dosetrim.internal.data.Heap;
import org.dosetrim.internal.data.MeanVariance;
import org.dosetrim.internal.text.Text;

/** How continuous doses are spread: where the grid goes, and what a density would fit badly. */
final class DoseSpread {
  private static final int NODES = 31;

  /** The grid's nodes follow the data by this share, and are evenly spaced by the rest. */
  private static final double FOLLOW_DATA = 2.0 / 3;

  private static final double HEAVY_SKEW = 3;
  private static final double WILD_DEVIATIONS = 8;

  private final String title;
  private final double[] sorted;

  DoseSpread(Frame frame) {
    title = frame.treatment().title();
    sorted =
        IntStream.range(0, frame.rows())
            .filter(row -> frame.weight(row) > 0)
            .mapToDouble(row -> frame.treatment().values()[row])
            .sorted()
            .toArray();
  }

  double[] grid() {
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
    nodes.add(sorted[last]);
    return nodes.stream().mapToDouble(dose -> dose).toArray();
  }

  Optional<String> skewWarning() {
    MeanVariance moments = MeanVariance.of(sorted);
    double[] z =
        Arrays.stream(sorted).map(dose -> (dose - moments.mean()) / moments.sd()).toArray();
    double skew = Arrays.stream(z).map(value -> value * value * value).average().orElseThrow();
    int farthest = -z[0] > z[z.length - 1] ? 0 : z.length - 1;
    if (Math.abs(skew) < HEAVY_SKEW && Math.abs(z[farthest]) < WILD_DEVIATIONS) {
      return Optional.empty();
    }
    return Optional.of(
        String.format(
            Locale.ROOT,
            "%s is heavily skewed or has a wild dose: its skewness is %.1f, and %s lies %.0f standard deviations from the mean."
                + " That distorts the default `threshold` and `bandwidth`. Check the extreme doses, or use their logarithm.",
            title,
            skew,
            Text.number(sorted[farthest]),
            Math.abs(z[farthest])));
  }

  /** Heaps of a hundredth of the rows count, where together they make a large one. */
  Optional<String> heapWarning() {
    // Where each run of equal doses starts, and where the last one ends.
    int[] starts =
        IntStream.rangeClosed(0, sorted.length)
            .filter(i -> i == 0 || i == sorted.length || sorted[i] != sorted[i - 1])
            .toArray();
    IntUnaryOperator count =
        run -> run < 0 || run + 1 == starts.length ? 0 : starts[run + 1] - starts[run];
    List<Heap> heaps =
        IntStream.range(0, starts.length - 1)
            .filter(run -> count.applyAsInt(run) >= sorted.length / 100)
            .filter(
                run ->
                    Heap.standsOut(
                        count.applyAsInt(run),
                        Math.max(count.applyAsInt(run - 1), count.applyAsInt(run + 1)),
                        sorted.length))
            .mapToObj(
                run ->
                    new Heap(sorted[starts[run]], count.applyAsInt(run) / (double) sorted.length))
            .sorted(Comparator.comparing(heap -> -heap.share()))
            .toList();
    double share = heaps.stream().mapToDouble(Heap::share).sum();
    if (share < Heap.LARGE) {
      return Optional.empty();
    }
    return Optional.of(
        Text.fill(
            "%s has %s of its doses heaped on %s, and a density fits heaps badly. %s, or group the doses and set `treatment_type` to 'discrete'.",
            title,
            Text.percent(share),
            heaps.stream().map(heap -> Text.number(heap.dose())).toList(),
            heaps.get(0).dose() == 0
                ? "Analyse the subjects with a dose other than zero on their own"
                : "Keep `bandwidth` wider than the gaps between heaps"));
  }
}
