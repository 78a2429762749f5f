package org.dosetrim.internal.estimate;

import java.util.Arrays;
import java.util.Iterator;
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
  private static final double[] FLOORS = {1e-12, 1e-48, 1e-250};

  private static final int MOST_NUMBERS = 1 << 19;
  private static final int MOST_WINDOWS = 100;

  private final Analysis analysis;
  private final Indicator indicator;
  private final Rule rule;
  private final DoseKernel kernel;
  private final double[] table;
  private final double trim;
  private final double[] levels;

  private ThresholdScan(Analysis analysis, Estimand estimand, double[] doses, double trim) {
    this.analysis = analysis;
    this.trim = trim;
    indicator = estimand.indicator();
    rule = estimand.smoothing().rule(doses);
    kernel = new DoseKernel(estimand.smoothing(), doses);
    table = rule.table(kernel);
    levels = new double[doses.length];
    Arrays.fill(levels, Double.NaN);
  }

  /** The level at each dose, or NaN where too little is retained even at a threshold of zero. */
  static double[] firstCrossings(Analysis analysis, Estimand estimand, double trim) {
    return DoseGroup.of(estimand.doses(), new double[estimand.doses().length]).stream()
        .flatMapToDouble(
            group ->
                Arrays.stream(new ThresholdScan(analysis, estimand, group.doses(), trim).run()))
        .toArray();
  }

  private double[] run() {
    Set<Integer> pending = new TreeSet<>(IntStream.range(0, levels.length).boxed().toList());
    if (indicator.form() == Indicator.Form.EPSILON) {
      scanUpward(pending, 0, true);
    } else {
      for (int i = 0; i < FLOORS.length && !pending.isEmpty(); i++) {
        pending =
            scanUpward(
                pending, indicator.level(FLOORS[i] / analysis.doseScale()), i == FLOORS.length - 1);
      }
    }
    return levels;
  }

  /** Settles the pending doses, and returns those whose crossing might lie below the floor. */
  private Set<Integer> scanUpward(Set<Integer> pending, double floor, boolean lowestFloor) {
    Set<Integer> deferred = new TreeSet<>();
    double widest = (double) MOST_NUMBERS / kernel.stride * STEP;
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
      double to = from + Math.ceil(Math.min(widest, Math.max(8, indicator.level(ceiling) - from)));
      LevelHistogram histogram =
          new LevelHistogram(analysis.model, indicator, rule, kernel, table, from, to);
      LevelHistogram.Reader reader = histogram.new Reader(analysis.runner.run(histogram));
      if (window == 0) {
        if (!lowestFloor) {
          pending.stream()
              .filter(dose -> mayCrossBelow(reader, floor, dose))
              .forEach(deferred::add);
          pending.removeAll(deferred);
        }
        double[] retained = reader.retained(floor);
        pending.removeIf(dose -> !(retained[dose] > 1 - trim));
      }
      walk(reader, from, to, pending);
      ceiling *= to >= indicator.level(ceiling) ? 8 : 1;
      from = to;
    }
    return deferred;
  }

  /**
   * g is never below -phi(0) / softness, which bounds what the mass near the floor can take away.
   */
  private boolean mayCrossBelow(LevelHistogram.Reader reader, double floor, int dose) {
    return reader.massBelow(floor + 5, dose) * (1 + Normal.PEAK / indicator.width()) >= trim;
  }

  private void walk(LevelHistogram.Reader reader, double from, double to, Set<Integer> pending) {
    for (int step = 1; step <= Math.round((to - from) / STEP) && !pending.isEmpty(); step++) {
      double level = from + step * STEP;
      double[] retained = reader.retained(level);
      for (Iterator<Integer> doses = pending.iterator(); doses.hasNext(); ) {
        int dose = doses.next();
        if (retained[dose] <= 1 - trim) {
          DoubleUnaryOperator excess = at -> reader.retained(at)[dose] - (1 - trim);
          double before = from + (step - 1) * STEP;
          levels[dose] =
              excess.applyAsDouble(before) <= 0
                  ? before
                  : new BrentSolver(1e-15, 1e-14, 0).findRoot(excess, before, level);
          doses.remove();
        }
      }
    }
  }
}
