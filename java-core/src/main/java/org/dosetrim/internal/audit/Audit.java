package org.dosetrim.internal.audit;

import static org.dosetrim.internal.vector.Backend.MATH;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Blocks;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.passes.RowSource;
import org.dosetrim.internal.passes.Runner;
import org.dosetrim.internal.text.Text;

/** Finds the values that no estimator can use, and takes a checksum of them all. */
public record Audit(Layout layout) implements Serializable {
  /** The faults in some rows, and the sum of those rows' hashes. */
  static final class Report implements Serializable {
    private final TreeMap<Place, FaultCount> faults = new TreeMap<>();
    private long checksum;

    void note(Part part, int covariate, Fault fault, long origin) {
      faults
          .computeIfAbsent(new Place(part, covariate, fault), key -> new FaultCount())
          .record(origin);
    }

    /**
     * A sum does not depend on how the rows were split. The factor is Knuth's multiplicative one.
     */
    void hash(long values, long origin, Part part) {
      long mixed = (values + (origin << 8) + part.name().hashCode()) * 0x9e3779b97f4a7c15L;
      checksum += mixed ^ (mixed >>> 32);
    }
  }

  /** A NaN that a source puts in place of a row whose list has the wrong length. */
  public static final double WRONG_LENGTH = Double.longBitsToDouble(0x7ff8_dead_0000_0001L);

  enum Fault {
    LENGTH("wrongly sized list", "Each needs one value for each value of `grid`."),
    MISSING("missing value", "Fill in or remove those rows."),
    MISSING_OUTCOME(
        "missing value", "Fill in or remove those rows, or give `missing_probability`."),
    INFINITE("infinite value", "Correct or remove those rows."),
    NEGATIVE("negative value", "It must be zero or more."),
    NOT_POSITIVE("zero or negative value", "It must be positive."),
    ABOVE_ONE("too large value", "For a discrete treatment it holds probabilities, at most 1."),
    NOT_A_PROBABILITY("too large value", "It holds probabilities, at most 1."),
    CERTAIN(
        "value of 1 or more", "Every subject must have some chance that their outcome is seen."),
    NO_LOGARITHM(
        "zero or negative value",
        "`dose_scale` 'log' needs positive doses. For zeros, set `treatment_type` to 'semicontinuous'."),
    UNKNOWN_LEVEL("unknown level", "Each value of a discrete treatment must be in `grid`."),
    NOT_WHOLE("missing value or fraction", "Give every row a label or a whole number.");

    private final String noun;
    private final String advice;

    Fault(String noun, String advice) {
      this.noun = noun;
      this.advice = advice;
    }
  }

  /** One kind of fault in one part, or in one covariate. */
  record Place(Part part, int covariate, Fault fault) implements Serializable, Comparable<Place> {
    @Override
    public int compareTo(Place other) {
      return Comparator.comparing(Place::part)
          .thenComparingInt(Place::covariate)
          .thenComparing(Place::fault)
          .compare(this, other);
    }
  }

  /** Reads everything once and gives its checksum, or throws for the first kind of fault. */
  public static long check(Runner runner) {
    Layout layout = runner.layout();
    Report report =
        runner.run(
            new Pass<>(
                "checking the nuisances",
                layout.parts(),
                new Audit(layout)::summarise,
                Audit::merge));
    report.faults.forEach(
        (place, faults) -> {
          String subject = "`" + place.part().label() + "`";
          if (place.part() == Part.COVARIATES) {
            subject += " column " + Text.quoted(layout.covariates().get(place.covariate()));
          }
          faults.refuse(subject, place.fault().noun, place.fault().advice, runner::rowNumber);
        });
    return report.checksum
        + Objects.hash(
            Arrays.hashCode(layout.grid().nodes()),
            layout.scores() == null
                ? 0
                : Arrays.hashCode(layout.scores().knots())
                    + Arrays.hashCode(layout.scores().scores()),
            "" + layout.shape() + layout.space().type());
  }

  private Report summarise(Blocks blocks) {
    Report found = new Report();
    for (Block block = blocks.next(); block != null; block = blocks.next()) {
      for (Map.Entry<Part, double[]> entry : block.numbers.entrySet()) {
        inspect(block, entry.getKey(), 0, entry.getValue(), found);
      }
      for (int column = 0; column < block.covariates.length; column++) {
        inspect(block, Part.COVARIATES, column, block.covariates[column], found);
      }
      for (Map.Entry<Part, long[]> entry : block.identifiers.entrySet()) {
        for (int row = 0; row < block.rows; row++) {
          found.hash(entry.getValue()[row], block.origin[row], entry.getKey());
          if (entry.getValue()[row] == RowSource.NO_IDENTIFIER) {
            found.note(entry.getKey(), 0, Fault.NOT_WHOLE, block.origin[row]);
          }
        }
      }
    }
    return found;
  }

  private void inspect(Block block, Part part, int covariate, double[] values, Report found) {
    double least = least(part);
    double most = most(part);
    int width = layout.width(part);
    int count = block.rows * width;
    for (int row = 0; row < block.rows; row++) {
      found.hash(hash(values, row * width, width), block.origin[row], part);
    }
    if (part != Part.TREATMENT && MATH.within(values, count, least, most)) {
      return;
    }
    for (int i = 0; i < count; i++) {
      Fault fault = fault(part, values[i], least, most);
      if (fault != null) {
        found.note(part, covariate, fault, block.origin[i / width]);
      }
    }
  }

  private static double least(Part part) {
    return switch (part) {
      case DENSITY_SD -> Double.MIN_NORMAL;
      case DENSITY,
          DENSITY_OBSERVED,
          WEIGHTS,
          ZERO_PROBABILITY,
          MISSING_PROBABILITY,
          CENSORING_WEIGHT ->
          0;
      default -> -Double.MAX_VALUE;
    };
  }

  private double most(Part part) {
    return switch (part) {
      // Probabilities stored as float32 may pass 1 by a rounding error.
      case DENSITY, DENSITY_OBSERVED ->
          Math.min(layout.space().maxDensity() + 1e-6, Double.MAX_VALUE);
      case ZERO_PROBABILITY -> 1;
      case MISSING_PROBABILITY -> Math.nextDown(1.0);
      default -> Double.MAX_VALUE;
    };
  }

  /** What is wrong with a value, or null. */
  private Fault fault(Part part, double value, double least, double most) {
    if (Double.doubleToRawLongBits(value) == Double.doubleToRawLongBits(WRONG_LENGTH)) {
      return Fault.LENGTH;
    }
    if (Double.isNaN(value) && part == Part.OUTCOME) {
      return layout.has(Part.MISSING_PROBABILITY) ? null : Fault.MISSING_OUTCOME;
    }
    if (Double.isNaN(value) && part == Part.KNOWN_OUTCOME) {
      return null;
    }
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? Fault.MISSING : Fault.INFINITE;
    }
    if (value < least) {
      return least == 0 ? Fault.NEGATIVE : Fault.NOT_POSITIVE;
    }
    if (value > most) {
      return part == Part.MISSING_PROBABILITY
          ? Fault.CERTAIN
          : part == Part.ZERO_PROBABILITY ? Fault.NOT_A_PROBABILITY : Fault.ABOVE_ONE;
    }
    if (part != Part.TREATMENT || layout.space().admits(value)) {
      return null;
    }
    return switch (layout.space().type()) {
      case DISCRETE -> Fault.UNKNOWN_LEVEL;
      case CONTINUOUS -> Fault.NO_LOGARITHM;
      case SEMICONTINUOUS -> Fault.NEGATIVE;
    };
  }

  /** Changing or reordering a row's values changes this. */
  private static long hash(double[] values, int start, int width) {
    long sum = 0;
    long sumOfSums = 0;
    for (int i = start; i < start + width; i++) {
      sum += Double.doubleToRawLongBits(values[i]);
      sumOfSums += sum;
    }
    return sum ^ Long.rotateLeft(sumOfSums, 29);
  }

  private static Report merge(Report left, Report right) {
    right.faults.forEach((place, faults) -> left.faults.merge(place, faults, FaultCount::merge));
    left.checksum += right.checksum;
    return left;
  }
}
