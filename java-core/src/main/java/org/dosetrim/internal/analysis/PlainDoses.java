package org.dosetrim.internal.analysis;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dosetrim.DoseScale;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.finding.KeyDoses;
import org.dosetrim.internal.levels.DoseCells;
import org.dosetrim.internal.levels.DoseCells.Cell;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.tuning.TuningPath;

/**
 * The default doses and reference, moved to ones that a person would type. A dose with few values
 * keeps to those that occur. Any other is rounded, and stays whole if every dose is.
 */
final class PlainDoses {
  /** With more values than this among the default doses, nobody knows which of them occur. */
  private static final int FEW_VALUES = 100;

  /** A dose beside the median that is this many times as common is a heap. */
  private static final double HEAPED = 3;

  /** It undoes the rounding of exp(log(dose)), and leaves a dose's own digits. */
  private static final MathContext AS_GIVEN = new MathContext(13);

  private final PreparedData data;
  private final DoseSpace space;

  /** The steps' default doses, as working doses and without any zero. */
  private final double[] even;

  /** The doses that occur in their range if those are few, and otherwise none. */
  private final double[] occurring;

  private final double[] shares;

  private final boolean whole;

  PlainDoses(PreparedData data) {
    this.data = data;
    space = data.layout.space();
    even = Arrays.stream(data.defaultDoses()).filter(dose -> dose != DoseSpace.ZERO).toArray();
    List<Cell> cells = DoseCells.of(data).cells();
    whole =
        cells.stream().allMatch(cell -> given(cell.low()) % 1 == 0 && given(cell.high()) % 1 == 0);
    List<Cell> inRange =
        cells.stream()
            .filter(cell -> cell.high() >= even[0] && cell.low() <= even[even.length - 1])
            .toList();
    boolean tied = inRange.stream().mapToLong(Cell::subjects).sum() >= 2L * inRange.size();
    occurring =
        tied && inRange.size() <= FEW_VALUES
            ? inRange.stream().mapToDouble(Cell::low).toArray()
            : new double[0];
    shares = inRange.stream().mapToDouble(Cell::share).toArray();
  }

  /** In the user's unit, with any zero first. */
  double[] doses() {
    DoubleStream zero =
        Arrays.stream(data.defaultDoses()).filter(dose -> dose == DoseSpace.ZERO).map(space::user);
    return DoubleStream.concat(zero, occurring.length > 0 ? amongOccurring() : rounded()).toArray();
  }

  double reference() {
    double median = data.defaultReference();
    if (median == DoseSpace.ZERO) {
      return 0;
    }
    return occurring.length > 0
        ? given(occurring[orHeapBeside(roundestOccurring(median))])
        : roundest(median).doubleValue();
  }

  /** People compare with "no change" or a round number, and not with the dose next to it. */
  private int orHeapBeside(int place) {
    return IntStream.of(place - 1, place + 1)
        .filter(other -> other >= 0 && other < shares.length)
        .filter(other -> DoseCells.reaches(shares[other], HEAPED * shares[place]))
        .boxed()
        .max(Comparator.comparingDouble(other -> shares[other]))
        .orElse(place);
  }

  /** Each takes the roundest that is near and still free, and leaves enough for the rest. */
  private DoubleStream amongOccurring() {
    int count = Math.min(even.length, occurring.length);
    DoubleStream.Builder doses = DoubleStream.builder();
    for (int i = 0, place = -1; i < count; i++) {
      place =
          Math.min(Math.max(place + 1, roundestOccurring(even[i])), occurring.length - count + i);
      doses.add(given(occurring[place]));
    }
    return doses.build();
  }

  /** Among those within half a step, or failing any the nearest. */
  private int roundestOccurring(double working) {
    double[] distances = Arrays.stream(occurring).map(dose -> Math.abs(dose - working)).toArray();
    return IntStream.range(0, occurring.length)
        .filter(place -> distances[place] < (even[1] - even[0]) / 2)
        .boxed()
        .min(
            Comparator.<Integer>comparingDouble(
                    place -> -KeyDoses.roundness(given(occurring[place])))
                .thenComparingDouble(place -> distances[place]))
        .orElse(TuningPath.least(distances));
  }

  /** Two that round alike are moved apart, as at the low end of a count on the log scale. */
  private DoubleStream rounded() {
    List<BigDecimal> doses = new ArrayList<>();
    for (double working : even) {
      BigDecimal dose = roundest(working);
      doses.add(doses.isEmpty() ? dose : dose.max(doses.get(doses.size() - 1).add(unit(working))));
    }
    return doses.stream().mapToDouble(BigDecimal::doubleValue).filter(this::onGrid);
  }

  /** The largest power of ten, or five times one, that is at most the step between doses there. */
  private BigDecimal unit(double working) {
    double step = space.user(working + even[1] - even[0]) - space.user(working);
    int power = (int) Math.floor(Math.log10(step));
    BigDecimal unit =
        BigDecimal.valueOf(step >= 5 * Math.pow(10, power) ? 5 : 1).scaleByPowerOfTen(power);
    return whole ? unit.max(BigDecimal.ONE) : unit;
  }

  /** A rounder dose within half a step is taken, so that no round dose falls between the rows. */
  private BigDecimal roundest(double working) {
    BigDecimal unit = unit(working);
    BigDecimal coarser =
        unit.multiply(
            BigDecimal.valueOf(unit.stripTrailingZeros().unscaledValue().intValue() == 5 ? 2 : 5));
    BigDecimal rounder = round(working, coarser);
    boolean near =
        Math.abs(space.working(rounder.doubleValue()) - working) < (even[1] - even[0]) / 2;
    return near ? rounder : round(working, unit);
  }

  /** To the nearest multiple, or at an end of the grid to the next one inwards. */
  private BigDecimal round(double working, BigDecimal unit) {
    BigDecimal dose = BigDecimal.valueOf(space.user(working));
    BigDecimal nearest = dose.divide(unit, 0, RoundingMode.HALF_UP).multiply(unit);
    return onGrid(nearest.doubleValue())
        ? nearest
        : nearest.compareTo(dose) < 0 ? nearest.add(unit) : nearest.subtract(unit);
  }

  private boolean onGrid(double dose) {
    return space.grid().covers(space.working(dose));
  }

  private double given(double working) {
    return space.scale() == DoseScale.LOG
        ? BigDecimal.valueOf(space.user(working)).round(AS_GIVEN).doubleValue()
        : working;
  }
}
