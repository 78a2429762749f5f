package org.dosetrim.internal.levels;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.internal.doses.DiscreteDoses;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.PreparedData;

/**
 * The large heaps of tied doses, among those with a density, in the whole sample or in any group.
 *
 * @param groups the doses of each, where there are heaps
 */
public record Heaps(List<DoseCells.Cell> cells, List<DoseCells> groups) {
  public static final Heaps NONE = new Heaps(List.of(), List.of());

  /** A heap with this share of the subjects is large enough to distort the estimates near it. */
  private static final double LARGE = 0.05;

  private static final int FEWEST = 10;

  public static Heaps of(PreparedData data, Groups within) {
    boolean grouped = within.count() > 1;
    double least = grouped ? FEWEST : Math.max(FEWEST, LARGE * data.summary.doses.count());
    if (data.layout.space() instanceof DiscreteDoses || data.summary.maxTies() < least) {
      return NONE;
    }
    DoseCells all = DoseCells.of(data);
    List<DoseCells> groups = grouped ? DoseCells.inEach(within, data) : List.of(all);
    Heaps found =
        new Heaps(
            Stream.concat(Stream.of(all), groups.stream()).flatMap(Heaps::in).toList(), groups);
    return new Heaps(all.cells().stream().filter(found::holds).toList(), groups);
  }

  /**
   * Rounding makes ties too, but leaves neighbouring values about as common. So a heap is three
   * times as common as either neighbour, or holds a quarter of all.
   */
  private static Stream<DoseCells.Cell> in(DoseCells doses) {
    List<DoseCells.Cell> cells = doses.cells();
    long all = cells.stream().mapToLong(DoseCells.Cell::subjects).sum();
    IntToDoubleFunction count = i -> i < 0 || i == cells.size() ? 0 : cells.get(i).subjects();
    IntPredicate standsOut =
        i ->
            count.applyAsDouble(i)
                >= Math.min(
                    all / 4.0,
                    3 * Math.max(count.applyAsDouble(i - 1), count.applyAsDouble(i + 1)));
    return IntStream.range(0, cells.size())
        .filter(i -> count.applyAsDouble(i) >= Math.max(FEWEST, LARGE * all))
        .filter(standsOut)
        .mapToObj(cells::get);
  }

  public boolean holds(DoseCells.Cell cell) {
    return cells.stream().anyMatch(heap -> heap.low() <= cell.high() && cell.low() <= heap.high());
  }

  public double share() {
    return cells.stream().mapToDouble(DoseCells.Cell::share).sum();
  }

  /** In the user's unit. Where a heap shares its cell, it is the roundest number there. */
  public List<Double> doses(DoseSpace space) {
    return cells.stream()
        .map(cell -> roundest(space.user(cell.low()), space.user(cell.high())))
        .toList();
  }

  private static double roundest(double low, double high) {
    BigDecimal middle = BigDecimal.valueOf(low <= 0 && high >= 0 ? 0 : (low + high) / 2);
    return IntStream.rangeClosed(1, 17)
        .mapToDouble(digits -> middle.round(new MathContext(digits)).doubleValue())
        .filter(dose -> dose >= low && dose <= high)
        .findFirst()
        .orElse(low);
  }
}
