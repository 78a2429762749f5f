package org.dosetrim.internal.estimate;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dosetrim.internal.math.Arithmetic;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.StepTable;
import org.dosetrim.internal.quadrature.Integrator;
import org.dosetrim.internal.quadrature.Transition;

/**
 * The tables for Theorem 1's integrals at a run of doses. That for S is null where the estimator
 * does not need it.
 */
record Integrals(int firstDose, Integrator.Tables tables, StepTable g, StepTable s)
    implements Serializable {

  /** Doses that share a threshold form a run. Where they may, lone ones join to fill a vector. */
  static List<Integrals> of(Estimand estimand, Indicator indicator, List<DoseGroup> groups) {
    List<Integrals> runs = new ArrayList<>();
    int first = 0;
    for (int end = 1; end <= groups.size(); end++) {
      if (end == groups.size()
          || !sharesPoints(estimand)
          || !fitOneVector(indicator, groups.subList(first, end + 1))) {
        runs.add(ofRun(estimand, indicator, groups.subList(first, end)));
        first = end;
      }
    }
    return runs;
  }

  /**
   * The exact quadrature's points depend on the transition. A given threshold keeps its own, so
   * that its estimate is the same in any company. Estimated ones all take the wider kind, which
   * also agrees with the {@link ThresholdScan}.
   */
  private static boolean sharesPoints(Estimand estimand) {
    return estimand.smoothing().sumsOverNodes() || estimand.estimatedThreshold();
  }

  private static boolean fitOneVector(Indicator indicator, List<DoseGroup> groups) {
    double[] levels =
        groups.stream().mapToDouble(group -> indicator.level(group.threshold())).sorted().toArray();
    return groups.size() <= Arithmetic.LANES
        && groups.stream().allMatch(group -> group.doses().length == 1)
        && levels[levels.length - 1] - levels[0] <= StepTable.WIDEST_SPAN;
  }

  private static Integrals ofRun(Estimand estimand, Indicator indicator, List<DoseGroup> groups) {
    double[] doses =
        groups.stream().flatMapToDouble(group -> Arrays.stream(group.doses())).toArray();
    double[] thresholds = groups.stream().mapToDouble(DoseGroup::threshold).toArray();
    Transition transition =
        groups.stream()
            .map(
                group ->
                    sharesPoints(estimand)
                        ? Transition.forSharing(indicator, group.threshold(), estimand.smoothing())
                        : Transition.around(indicator, group.threshold(), estimand.smoothing()))
            .reduce(Transition::union)
            .orElseThrow();
    return new Integrals(
        groups.get(0).first(),
        Integrator.Tables.of(estimand.smoothing(), doses, transition),
        StepTable.ofG(indicator, thresholds),
        estimand.needsPluginParts() ? StepTable.ofS(indicator, thresholds) : null);
  }
}
