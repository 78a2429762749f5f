package org.dosetrim.internal.crossfit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dosetrim.DoseScale;
import org.dosetrim.internal.data.DoseSpace;
import org.dosetrim.internal.data.Heap;
import org.dosetrim.internal.data.MeanVariance;
import org.dosetrim.internal.levels.Levels;
import org.dosetrim.internal.text.Text;

/** How continuous doses are spread: where the grid goes, and what a density would fit badly. */
final class DoseSpread {
  private static final int NODES = 31;

  /** The grid's nodes follow the data by this share, and are evenly spaced by the rest. */
  private static final double FOLLOW_DATA = 2.0 / 3;

  private static final double HEAVY_SKEW = 3;
  private static final double WILD_DEVIATIONS = 8;

  private final String title;
  private final DoseKind kind;

  /** The doses that have a density, in the user's unit and as working doses. */
  private final double[] given;

  private final double[] sorted;

  DoseSpread(Frame frame, DoseKind kind) {
    title = frame.treatment().title();
    this.kind = kind;
    given =
        Arrays.stream(frame.weightedDoses())
            .filter(dose -> DoseSpace.working(kind.type(), kind.scale(), dose) != DoseSpace.ZERO)
            .sorted()
            .toArray();
    sorted = kind.working(given);
  }

  /** In the user's unit. */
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
    DoubleStream inner =
        nodes.stream()
            .skip(1)
            .mapToDouble(dose -> kind.scale() == DoseScale.LOG ? Math.exp(dose) : dose);
    // The ends are the doses themselves, which exp(log(dose)) could miss.
    return DoubleStream.concat(
            DoubleStream.concat(DoubleStream.of(given[0]), inner), DoubleStream.of(given[last]))
        .toArray();
  }

  /**
   * Doses that are only fairly long-tailed are not warned of once the user has chosen their scale.
   */
  Optional<String> skewWarning(boolean scaleChosen) {
    MeanVariance moments = MeanVariance.of(sorted);
    double skew = DoseKind.skewness(sorted);
    int farthest =
        moments.mean() - sorted[0] > sorted[sorted.length - 1] - moments.mean()
            ? 0
            : sorted.length - 1;
    double deviations = Math.abs(sorted[farthest] - moments.mean()) / moments.sd();
    boolean suitsLog = kind.scale() == DoseScale.LINEAR && DoseKind.suitsLog(sorted);
    if (Math.abs(skew) < HEAVY_SKEW && deviations < WILD_DEVIATIONS) {
      return Text.when(
          suitsLog && !scaleChosen,
          "%s has a long tail: its skewness is %s. One `bandwidth` cannot suit both its crowded low doses and its sparse high ones, so effects there are flattened. Set `dose_scale` to 'log'.",
          title,
          Text.fixed(skew));
    }
    return Optional.of(
        Text.fill(
            "%s is heavily skewed or has a wild dose: its skewness is %s, and %s lies %s standard deviations from the mean. That distorts the default `threshold` and `bandwidth`. Check the extreme doses%s.",
            title,
            Text.fixed(skew),
            given[farthest],
            Math.round(deviations),
            suitsLog
                ? ", or set `dose_scale` to 'log'"
                : kind.scale() == DoseScale.LINEAR && given[0] >= 0
                    ? ". `dose_scale` 'log' suits a long tail, with `treatment_type` 'semicontinuous' where there are zeros"
                    : ""));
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
                run -> new Heap(given[starts[run]], count.applyAsInt(run) / (double) sorted.length))
            .sorted(Comparator.comparing(heap -> -heap.share()))
            .toList();
    double share = heaps.stream().mapToDouble(Heap::share).sum();
    if (share < Heap.LARGE) {
      return Optional.empty();
    }
    return Optional.of(
        Heap.warning(title, share, heaps.stream().map(heap -> Text.number(heap.dose())).toList())
            + " "
            + Heap.cure(
                starts.length > Levels.FEWEST,
                "",
                given[0] == 0 && heaps.stream().anyMatch(heap -> heap.dose() == 0)));
  }
}
