package org.dosetrim.internal.levels;

import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;

/**
 * The distribution of the working doses that have a density, in bounded memory. Each distinct dose
 * is a cell. Where there are too many, neighbours share one, and cells widen with their distance
 * from the median, so that a wild dose costs the others no detail.
 *
 * @param cells in increasing order, with shares that sum to 1
 */
public record DoseCells(List<Cell> cells) {
  private static final int MAX_CELLS = 8192;

  /** Of a double's 52 bits, doses that differ only in these last ones are always one dose. */
  private static final int ROUNDING_BITS = 20;

  /** Doses from {@code low} to {@code high}, with their weighted mean and share. */
  public record Cell(double low, double high, double mean, double share, long subjects)
      implements Serializable {
    Cell merge(Cell other) {
      double both = share + other.share;
      return new Cell(
          Math.min(low, other.low),
          Math.max(high, other.high),
          mean + (other.mean - mean) * (other.share / both),
          both,
          subjects + other.subjects);
    }
  }

  /** The cells by the leading bits of their distance, which depend on no order of the rows. */
  private static final class Tally implements Serializable {
    private Map<Long, Cell> cells = new HashMap<>();
    private int droppedBits = ROUNDING_BITS;

    void add(double distance, double dose, double weight) {
      long bits = Double.doubleToLongBits(Math.abs(distance));
      put((distance < 0 ? ~bits : bits) >> droppedBits, new Cell(dose, dose, dose, weight, 1));
    }

    private void put(long key, Cell cell) {
      cells.merge(key, cell, Cell::merge);
      while (cells.size() > MAX_CELLS) {
        dropBits(droppedBits + 1);
      }
    }

    private void dropBits(int bits) {
      int more = bits - droppedBits;
      if (more > 0) {
        Map<Long, Cell> fewer = new HashMap<>();
        cells.forEach((key, cell) -> fewer.merge(key >> more, cell, Cell::merge));
        cells = fewer;
        droppedBits = bits;
      }
    }

    Tally merge(Tally other) {
      dropBits(other.droppedBits);
      other.cells.forEach((key, cell) -> put(key >> (droppedBits - other.droppedBits), cell));
      return this;
    }
  }

  public static DoseCells of(PreparedData data) {
    return data.once(DoseCells.class, () -> inEach(Groups.NONE, data).get(0));
  }

  /** A group whose doses are all zero has no cells. */
  static List<DoseCells> inEach(Groups groups, PreparedData data) {
    double median = data.doseQuantiles().median();
    double sd = data.doseUnit();
    Pass.Summarise<Tally[]> summarise =
        blocks -> {
          Tally[] tallies = Stream.generate(Tally::new).limit(groups.count()).toArray(Tally[]::new);
          blocks.forEachRow(
              (block, row) -> {
                double dose = block.get(Part.TREATMENT)[row];
                if (dose != DoseSpace.ZERO && block.weight(row) > 0) {
                  tallies[groups.of(block, row)].add((dose - median) / sd, dose, block.weight(row));
                }
              });
          return tallies;
        };
    Pass<Tally[]> pass =
        new Pass<>(
            "counting the doses", groups.with(Part.DOSES), summarise, Pass.each(Tally::merge));
    return Stream.of(data.runner.run(pass.sized(12L * MAX_CELLS * groups.count(), 0)))
        .map(DoseCells::inOrder)
        .toList();
  }

  private static DoseCells inOrder(Tally tally) {
    List<Cell> cells =
        tally.cells.values().stream().sorted(Comparator.comparingDouble(Cell::low)).toList();
    double total = cells.stream().mapToDouble(Cell::share).sum();
    return new DoseCells(
        cells.stream()
            .map(
                cell -> new Cell(cell.low, cell.high, cell.mean, cell.share / total, cell.subjects))
            .toList());
  }

  /** The least dose at which the cumulative share reaches this one. */
  public double quantile(double share) {
    return cells.get(reaching(cells.stream().mapToDouble(Cell::share).toArray(), share)).mean;
  }

  /** The place of the first of some shares at which their sum reaches this one. */
  public static int reaching(double[] shares, double share) {
    double sum = 0;
    for (int place = 0; place < shares.length - 1; place++) {
      sum += shares[place];
      if (reaches(sum, share)) {
        return place;
      }
    }
    return shares.length - 1;
  }

  /** Equal weights and whole doses often meet a limit exactly, and rounding must not decide. */
  public static boolean reaches(double value, double limit) {
    return value >= limit * (1 - 1e-9);
  }

  /** The weighted mean of a function of the dose. */
  public double mean(DoubleUnaryOperator function) {
    return cells.stream().mapToDouble(cell -> cell.share * function.applyAsDouble(cell.mean)).sum();
  }
}
