package org.dosetrim.internal.data;

import java.io.Serializable;
import java.util.Comparator;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.dosetrim.internal.math.Backend;
import org.dosetrim.internal.text.Text;

/** Finds the values that no estimator can use. */
public record Audit(Layout layout) implements Pass<TreeMap<Audit.Finding, Defect>> {

  /** A NaN that a source puts in place of a row whose list has the wrong length. */
  public static final double WRONG_LENGTH = Double.longBitsToDouble(0x7ff8_dead_0000_0001L);

  enum Fault {
    LENGTH("wrongly sized list", "Each needs one value for each value of `grid`."),
    MISSING("missing value", "Fill in or remove those rows."),
    INFINITE("infinite value", "Correct or remove those rows."),
    NEGATIVE("negative value", "It must be zero or more."),
    NOT_POSITIVE("zero or negative value", "It must be positive."),
    ABOVE_ONE("too large value", "For a discrete treatment it holds probabilities, at most 1."),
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
  record Finding(Part part, int covariate, Fault fault)
      implements Serializable, Comparable<Finding> {
    @Override
    public int compareTo(Finding other) {
      return Comparator.comparing(Finding::part)
          .thenComparingInt(Finding::covariate)
          .thenComparing(Finding::fault)
          .compare(this, other);
    }
  }

  /** Reads everything once, and throws an input error for the first kind of fault. */
  public static void check(Runner runner) {
    runner
        .run(new Audit(runner.layout()))
        .forEach(
            (finding, defect) -> {
              String subject = "`" + finding.part().label() + "`";
              if (finding.part() == Part.COVARIATES) {
                subject +=
                    " column " + Text.quoted(runner.layout().covariates().get(finding.covariate()));
              }
              defect.refuse(
                  subject, finding.fault().noun, finding.fault().advice, runner::rowNumber);
            });
  }

  @Override
  public String activity() {
    return "checking the nuisances";
  }

  @Override
  public Set<Part> parts() {
    return layout.parts();
  }

  @Override
  public TreeMap<Finding, Defect> summarise(Blocks blocks) {
    TreeMap<Finding, Defect> found = new TreeMap<>();
    for (Block block = blocks.next(); block != null; block = blocks.next()) {
      for (Map.Entry<Part, double[]> entry : block.numbers.entrySet()) {
        inspect(block, entry.getKey(), 0, entry.getValue(), found);
      }
      for (int column = 0; column < block.covariates.length; column++) {
        inspect(block, Part.COVARIATES, column, block.covariates[column], found);
      }
      for (Map.Entry<Part, long[]> entry : block.identifiers.entrySet()) {
        for (int row = 0; row < block.rows; row++) {
          if (entry.getValue()[row] == RowSource.NO_IDENTIFIER) {
            note(found, new Finding(entry.getKey(), 0, Fault.NOT_WHOLE), block.origin[row]);
          }
        }
      }
    }
    return found;
  }

  private void inspect(
      Block block, Part part, int covariate, double[] values, Map<Finding, Defect> found) {
    boolean density = part == Part.DENSITY || part == Part.DENSITY_OBSERVED;
    double least =
        part == Part.DENSITY_SD
            ? Double.MIN_NORMAL
            : density || part == Part.WEIGHTS ? 0 : -Double.MAX_VALUE;
    // Probabilities stored as float32 may pass 1 by a rounding error.
    double most = density && layout.discrete() ? 1 + 1e-6 : Double.MAX_VALUE;
    boolean levels = part == Part.TREATMENT && layout.discrete();
    int width = layout.width(part);
    int count = block.rows * width;
    if (!levels && Backend.MATH.within(values, count, least, most)) {
      return;
    }
    for (int i = 0; i < count; i++) {
      Fault fault = null;
      if (Double.doubleToRawLongBits(values[i]) == Double.doubleToRawLongBits(WRONG_LENGTH)) {
        fault = Fault.LENGTH;
      } else if (!Double.isFinite(values[i])) {
        fault = Double.isNaN(values[i]) ? Fault.MISSING : Fault.INFINITE;
      } else if (values[i] < least) {
        fault = least == 0 ? Fault.NEGATIVE : Fault.NOT_POSITIVE;
      } else if (values[i] > most) {
        fault = Fault.ABOVE_ONE;
      } else if (levels && layout.grid().indexOf(values[i]) < 0) {
        fault = Fault.UNKNOWN_LEVEL;
      }
      if (fault != null) {
        note(found, new Finding(part, covariate, fault), block.origin[i / width]);
      }
    }
  }

  private static void note(Map<Finding, Defect> found, Finding finding, long origin) {
    found.computeIfAbsent(finding, key -> new Defect()).record(origin);
  }

  @Override
  public TreeMap<Finding, Defect> merge(
      TreeMap<Finding, Defect> left, TreeMap<Finding, Defect> right) {
    right.forEach((finding, defect) -> left.merge(finding, defect, Defect::merge));
    return left;
  }
}
