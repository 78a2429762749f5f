package org.dosetrim.internal.thresholds;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.rootfinder.BrentSolver;
import org.dosetrim.Settings;
import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.quadrature.DoseGroup;
import org.dosetrim.internal.quadrature.DoseWeights;
import org.dosetrim.internal.quadrature.Rule;
import org.dosetrim.internal.quadrature.Smoothing;
import org.dosetrim.internal.score.EstimatedThreshold;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Text;

/**
 * Finds, at each of a few doses, the smallest threshold at which {@code retained} is at most {@code
 * 1 - trim}. It is not monotone, so the scan walks up from a threshold of zero.
 */
final class ThresholdScan {
  static final double STEP = 1.0 / DensityHistogram.BINS_PER_WIDTH;

  /**
   * Stand-ins for a threshold of zero, in the doses' own unit, each tried if the last is too high.
   */
  private static final double[] FLOORS = {1e-6, 1e-12, 1e-48, 1e-250};

  /** This bounds the size of a histogram's summary. */
  private static final int MAX_WIDTHS_TIMES_DOSES = 1 << 16;

  private static final int MAX_QUICK_WINDOWS = 16;
  private static final int MAX_WINDOWS = 100 + MAX_QUICK_WINDOWS;

  /**
   * A scaled threshold, and what holds there.
   *
   * @param slopes those that Corollary 1 needs
   * @param integralOfNum the mean of INT K g mu du
   */
  record Crossing(
      double scaled,
      EstimatedThreshold.IntegralSlopes slopes,
      double retained,
      double integralOfNum) {
    /** Too little is retained even at a threshold of zero. */
    static final Crossing NONE =
        new Crossing(
            Double.NaN,
            new EstimatedThreshold.IntegralSlopes(Double.NaN, Double.NaN),
            Double.NaN,
            Double.NaN);
  }

  private final PreparedData data;
  private final Indicator indicator;
  private final Rule rule;
  private final DoseWeights kernel;
  private final double[] table;
  private final double trim;
  private final Crossing[] crossings;

  ThresholdScan(PreparedData data, Settings settings, Rule rule, DoseWeights kernel) {
    this.data = data;
    trim = Setting.TRIM.in(settings);
    indicator = Indicator.of(settings);
    this.rule = rule;
    this.kernel = kernel;
    table = rule.table(kernel);
    crossings = new Crossing[kernel.count];
    Arrays.fill(crossings, Crossing.NONE);
  }

  static List<Crossing> firstCrossings(PreparedData data, Settings settings) {
    double[] doses = data.layout.space().working(Setting.AT.in(settings));
    Smoothing smoothing = Smoothing.of(data.model, settings);
    return DoseGroup.of(doses, new double[doses.length]).stream()
        .map(
            group ->
                new ThresholdScan(
                    data,
                    settings,
                    smoothing.rule(group.doses(), 0),
                    smoothing.weights(group.doses())))
        .flatMap(scan -> Arrays.stream(scan.run(0)))
        .toList();
  }

  /**
   * Kernels of many bandwidths include wide ones, for which the first floor is rarely low enough.
   */
  Crossing[] runForCandidates() {
    return run(1);
  }

  private Crossing[] run(int firstFloor) {
    Set<Integer> pending = new TreeSet<>(IntStream.range(0, crossings.length).boxed().toList());
    if (indicator.form() == Indicator.Form.EPSILON) {
      scanUpward(pending, 0, true);
    } else {
      for (int i = firstFloor; i < FLOORS.length && !pending.isEmpty(); i++) {
        pending =
            scanUpward(
                pending, indicator.scaled(FLOORS[i] / data.doseUnit()), i == FLOORS.length - 1);
      }
    }
    return crossings;
  }

  /** Settles the pending doses, and returns those whose crossing might lie below the floor. */
  private Set<Integer> scanUpward(Set<Integer> pending, double floor, boolean lowestFloor) {
    Set<Integer> deferred = new TreeSet<>();
    double ceiling = 0.5 / data.doseUnit();
    double from = floor;
    for (int window = 0; !pending.isEmpty(); window++) {
      if (window == MAX_WINDOWS) {
        throw Text.error(
            "`%s` is %s, too small a step to search for the thresholds of `trim`. Use a `softness` from 0.01 to 1.",
            Text.name(indicator.form()), indicator.width());
      }
      double to = from + windowWidth(Math.max(8, indicator.scaled(ceiling) - from));
      DensityHistogram histogram =
          new DensityHistogram(data.model, indicator, rule, kernel, table, from, to);
      RetainedCurve curve = new RetainedCurve(histogram, data.runner.run(histogram.pass()));
      if (window == 0) {
        if (!lowestFloor) {
          pending.stream().filter(dose -> mayCrossBelow(curve, floor, dose)).forEach(deferred::add);
          pending.removeAll(deferred);
        }
        double[] retained = curve.at(floor);
        pending.removeIf(dose -> !(retained[dose] > 1 - trim));
      }
      walk(curve, from, to, pending);
      ceiling *= to >= indicator.scaled(ceiling) ? 8 : 1;
      from = to;
    }
    return deferred;
  }

  /**
   * A window is much quicker if its masses can be kept by the rule's row, so several such windows
   * are preferred to one wider one. The width is whole, so that all windows' bins line up.
   */
  private double windowWidth(double wanted) {
    double quick = DensityHistogram.widestQuickWindow(rule);
    double width = wanted <= MAX_QUICK_WINDOWS * quick ? Math.min(quick, wanted) : wanted;
    return Math.ceil(Math.min(width, (double) MAX_WIDTHS_TIMES_DOSES / kernel.stride));
  }

  /**
   * g is never below -phi(0) / softness, which bounds what the mass near the floor can take away.
   */
  private boolean mayCrossBelow(RetainedCurve curve, double floor, int dose) {
    return curve.massBelow(floor + 5, dose) * (1 + Normal.PEAK / indicator.width()) >= trim;
  }

  private void walk(RetainedCurve curve, double from, double to, Set<Integer> pending) {
    for (int step = 1; step <= Math.round((to - from) / STEP) && !pending.isEmpty(); step++) {
      double scaled = from + step * STEP;
      double[] retained = curve.at(scaled);
      for (Iterator<Integer> doses = pending.iterator(); doses.hasNext(); ) {
        int dose = doses.next();
        if (retained[dose] <= 1 - trim) {
          DoubleUnaryOperator excess = at -> curve.at(at)[dose] - (1 - trim);
          double before = from + (step - 1) * STEP;
          double root =
              excess.applyAsDouble(before) <= 0
                  ? before
                  : new BrentSolver(1e-15, 1e-14, 0).findRoot(excess, before, scaled);
          crossings[dose] = curve.crossing(root, dose);
          doses.remove();
        }
      }
    }
  }
}
