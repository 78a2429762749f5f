package org.dosetrim.internal.estimate;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.rootfinder.BrentSolver;
import org.dosetrim.InputException;
import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.quadrature.DoseKernel;
import org.dosetrim.internal.quadrature.Rule;
import org.dosetrim.internal.text.Text;

/**
 * Finds, at each of a few doses, the level of the smallest threshold at which {@code retained} is
 * at most {@code 1 - trim}. It is not monotone, so the scan walks up from a threshold of zero.
 */
final class ThresholdScan {
  static final double STEP = 1.0 / LevelHistogram.BINS_PER_LEVEL;

  /**
   * Stand-ins for a threshold of zero, in the doses' own unit, each tried if the last is too high.
   */
  private static final double[] FLOORS = {1e-6, 1e-12, 1e-48, 1e-250};

  /** This bounds the size of a histogram's summary. */
  private static final int MOST_LEVELS_TIMES_DOSES = 1 << 16;

  private static final int MOST_QUICK_WINDOWS = 16;
  private static final int MOST_WINDOWS = 100 + MOST_QUICK_WINDOWS;

  /** A threshold's level, and there the derivatives in it of the mean integrals in den and num. */
  record Crossing(double level, double denSlope, double numSlope) {
    /** Too little is retained even at a threshold of zero. */
    static final Crossing NONE = new Crossing(Double.NaN, Double.NaN, Double.NaN);
  }

  private final Analysis analysis;
  private final Indicator indicator;
  private final Rule rule;
  private final DoseKernel kernel;
  private final double[] table;
  private final double trim;
  private final Crossing[] crossings;

  private ThresholdScan(Analysis analysis, Estimand estimand, double[] doses, double trim) {
    this.analysis = analysis;
    this.trim = trim;
    indicator = estimand.indicator();
    rule = estimand.smoothing().rule(doses);
    kernel = new DoseKernel(estimand.smoothing(), doses);
    table = rule.table(kernel);
    crossings = new Crossing[doses.length];
    Arrays.fill(crossings, Crossing.NONE);
  }

  static List<Crossing> firstCrossings(Analysis analysis, Estimand estimand, double trim) {
    return DoseGroup.of(estimand.doses(), new double[estimand.doses().length]).stream()
        .flatMap(
            group ->
                Arrays.stream(new ThresholdScan(analysis, estimand, group.doses(), trim).run()))
        .toList();
  }

  private Crossing[] run() {
    Set<Integer> pending = new TreeSet<>(IntStream.range(0, crossings.length).boxed().toList());
    if (indicator.form() == Indicator.Form.EPSILON) {
      scanUpward(pending, 0, true);
    } else {
      for (int i = 0; i < FLOORS.length && !pending.isEmpty(); i++) {
        pending =
            scanUpward(
                pending, indicator.level(FLOORS[i] / analysis.doseScale()), i == FLOORS.length - 1);
      }
    }
    return crossings;
  }

  /** Settles the pending doses, and returns those whose crossing might lie below the floor. */
  private Set<Integer> scanUpward(Set<Integer> pending, double floor, boolean lowestFloor) {
    Set<Integer> deferred = new TreeSet<>();
    double ceiling = 0.5 / analysis.doseScale();
    double from = floor;
    for (int window = 0; !pending.isEmpty(); window++) {
      if (window == MOST_WINDOWS) {
        throw new InputException(
            "`"
                + Text.name(indicator.form())
                + "` is "
                + Text.number(indicator.width())
                + ", too small a step to search for the thresholds of `trim`."
                + " Use a `softness` from 0.01 to 1.");
      }
      double to = from + windowWidth(Math.max(8, indicator.level(ceiling) - from));
      LevelHistogram histogram =
          new LevelHistogram(analysis.model, indicator, rule, kernel, table, from, to);
      RetainedCurve curve = new RetainedCurve(histogram, analysis.runner.run(histogram));
      if (window == 0) {
        if (!lowestFloor) {
          pending.stream().filter(dose -> mayCrossBelow(curve, floor, dose)).forEach(deferred::add);
          pending.removeAll(deferred);
        }
        double[] retained = curve.at(floor);
        pending.removeIf(dose -> !(retained[dose] > 1 - trim));
      }
      walk(curve, from, to, pending);
      ceiling *= to >= indicator.level(ceiling) ? 8 : 1;
      from = to;
    }
    return deferred;
  }

  /** A few quick windows beat one slow one. Whole levels keep every window's bins in step. */
  private double windowWidth(double wanted) {
    double quick = LevelHistogram.widestQuickWindow(rule);
    double width = wanted <= MOST_QUICK_WINDOWS * quick ? Math.min(quick, wanted) : wanted;
    return Math.ceil(Math.min(width, (double) MOST_LEVELS_TIMES_DOSES / kernel.stride));
  }

  /**
   * g is never below -phi(0) / softness, which bounds what the mass near the floor can take away.
   */
  private boolean mayCrossBelow(RetainedCurve curve, double floor, int dose) {
    return curve.massBelow(floor + 5, dose) * (1 + Normal.PEAK / indicator.width()) >= trim;
  }

  private void walk(RetainedCurve curve, double from, double to, Set<Integer> pending) {
    for (int step = 1; step <= Math.round((to - from) / STEP) && !pending.isEmpty(); step++) {
      double level = from + step * STEP;
      double[] retained = curve.at(level);
      for (Iterator<Integer> doses = pending.iterator(); doses.hasNext(); ) {
        int dose = doses.next();
        if (retained[dose] <= 1 - trim) {
          DoubleUnaryOperator excess = at -> curve.at(at)[dose] - (1 - trim);
          double before = from + (step - 1) * STEP;
          double root =
              excess.applyAsDouble(before) <= 0
                  ? before
                  : new BrentSolver(1e-15, 1e-14, 0).findRoot(excess, before, level);
          crossings[dose] = curve.crossing(root, dose);
          doses.remove();
        }
      }
    }
  }
}
