package org.dosetrim.internal.estimate;

import java.util.Arrays;
import org.dosetrim.Estimator;
import org.dosetrim.InputException;
import org.dosetrim.Kernel;
import org.dosetrim.Quadrature;
import org.dosetrim.internal.data.Grid;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.data.Limits;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.text.Text;

/** Settings as given. Null means the default, and an empty list of candidates means "auto". */
public final class Request {
  public double[] at;
  public Double reference;
  public double[] threshold;
  public Double trim;
  public double[] softness;
  public double[] epsilon;
  public double[] bandwidth = {};
  public Kernel kernel = Kernel.GAUSSIAN;
  public Estimator estimator = Estimator.TRIMMED;
  public Quadrature quadrature = Quadrature.EXACT;
  public double level = 0.95;
  public long seed;
  public Integer threads;

  /** Whether to compare each dose with the reference. */
  public boolean effect;

  /** A copy that shares the arrays, which nothing modifies. */
  public Request copy() {
    Request copy = new Request();
    copy.at = at;
    copy.reference = reference;
    copy.threshold = threshold;
    copy.trim = trim;
    copy.softness = softness;
    copy.epsilon = epsilon;
    copy.bandwidth = bandwidth;
    copy.kernel = kernel;
    copy.estimator = estimator;
    copy.quadrature = quadrature;
    copy.level = level;
    copy.seed = seed;
    copy.threads = threads;
    copy.effect = effect;
    return copy;
  }

  /** Whether subjects are kept or dropped outright, by their density at the dose itself. */
  public boolean trimsHard() {
    return trimsHard(estimator);
  }

  static boolean trimsHard(Estimator estimator) {
    return estimator == Estimator.PLUGIN || estimator == Estimator.DR_SUBSET;
  }

  /** Whether {@code trim} calls for solving for the thresholds, and not for plain quantiles. */
  boolean solvesThresholds() {
    return trim != null && !trimsHard();
  }

  /** Refuses settings that are impossible in themselves or for this grid. */
  public void check(Layout layout) {
    checkDoses(layout);
    checkThreshold(layout);
    if (softness != null && epsilon != null) {
      throw new InputException(
          "Both `softness` and `epsilon` were given. They select different indicators: give one.");
    }
    checkCandidates("softness", softness, 1e-6, 10);
    checkCandidates("epsilon", epsilon, 1e-100, 1e100);
    double range = layout.grid().high() - layout.grid().low();
    checkCandidates(
        "bandwidth", bandwidth, layout.discrete() ? Double.MIN_VALUE : 1e-9 * range, 1e100);
    checkShare("level", level);
    if (threads != null && threads < 1) {
      throw new InputException("`threads` is " + threads + ", but must be at least 1.");
    }
  }

  private void checkDoses(Layout layout) {
    if (at != null) {
      if (at.length == 0) {
        throw new InputException("`at` is empty. Give at least one dose, or leave it out.");
      }
      Limits.check("at", at.length, Limits.DOSES, "doses");
      Arrays.stream(at).forEach(dose -> checkDose("at", dose, layout));
    }
    if (reference != null) {
      if (!effect) {
        throw new InputException("`reference` belongs to estimate_effect; a curve has none.");
      }
      checkDose("reference", reference, layout);
    }
  }

  private static void checkDose(String argument, double dose, Layout layout) {
    Grid grid = layout.grid();
    String found = "`" + argument + "` has " + Text.number(dose);
    if (layout.discrete() && grid.indexOf(dose) < 0) {
      throw new InputException(
          found
              + ", which is not a level. Choose from "
              + Text.list(Arrays.stream(grid.nodes()).mapToObj(layout::describe).toList())
              + ".");
    }
    // A sequence that should end on the grid's edge may pass it by a rounding error, even
    // float32's.
    double slack = 1e-7 * (grid.high() - grid.low());
    if (!(dose >= grid.low() - slack && dose <= grid.high() + slack)) {
      throw new InputException(
          found
              + ", outside the range of `grid`, "
              + Text.number(grid.low())
              + " to "
              + Text.number(grid.high())
              + ". Choose doses within it.");
    }
  }

  private void checkThreshold(Layout layout) {
    if (threshold != null && trim != null) {
      throw new InputException(
          "Both `threshold` and `trim` were given. `trim` estimates the threshold: give one.");
    }
    if (trim != null) {
      checkShare("trim", trim);
    }
    if (effect && (trim != null || (threshold != null && threshold.length > 1))) {
      throw new InputException(
          "An effect needs one fixed `threshold`, since it compares doses among the subjects retained at both."
              + " It cannot take `trim` or a threshold for each dose.");
    }
    if (threshold != null) {
      checkRange("threshold", threshold, Indicator.LEAST_DENSITY, layout.discrete() ? 1 : 1e100);
      int doses =
          at != null
              ? at.length
              : layout.discrete() ? layout.grid().size() : Analysis.DEFAULT_DOSES;
      if (threshold.length != 1 && threshold.length != doses) {
        throw new InputException(
            "`threshold` has "
                + Text.count(threshold.length, "value")
                + " for "
                + Text.count(doses, "dose")
                + ". Give one, or one for each dose in `at`.");
      }
    }
  }

  private static void checkCandidates(
      String argument, double[] candidates, double least, double most) {
    if (candidates != null) {
      Limits.check(argument, candidates.length, Limits.CANDIDATES, "candidates");
      checkRange(argument, candidates, least, most);
    }
  }

  private static void checkRange(String argument, double[] values, double least, double most) {
    for (double value : values) {
      if (!(value >= least && value <= most)) {
        String rule =
            !(value > 0) || Double.isInfinite(value)
                ? "a positive number"
                : value < least ? "at least " + Text.number(least) : "at most " + Text.number(most);
        throw new InputException(
            "`" + argument + "` has " + Text.number(value) + ", but must be " + rule + ".");
      }
    }
  }

  /** Refuses a value that is not strictly between 0 and 1. */
  public static void checkShare(String argument, double value) {
    if (!(value > 0 && value < 1)) {
      throw new InputException(
          "`"
              + argument
              + "` is "
              + Text.number(value)
              + ", but must lie strictly between 0 and 1.");
    }
  }
}
