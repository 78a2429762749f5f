package org.dosetrim.internal.sums;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.StepTable;
import org.dosetrim.internal.quadrature.DoseGroup;
import org.dosetrim.internal.quadrature.Integrator;
import org.dosetrim.internal.quadrature.Transition;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Moment;
import org.dosetrim.internal.score.Score;
import org.dosetrim.internal.score.Scores;
import org.dosetrim.internal.score.Theorem1;
import org.dosetrim.internal.vector.Arithmetic;

/**
 * The tables for Theorem 1's integrals at a run of doses. That for S is null where the score does
 * not need it.
 */
public record IntegralTables(int firstDose, Integrator.Tables tables, StepTable g, StepTable s)
    implements Serializable {

  /** Doses with one threshold form a run. Up to a vector of doses with a threshold each may too. */
  static List<IntegralTables> of(
      Estimand estimand, Score score, Indicator indicator, List<DoseGroup> groups) {
    List<IntegralTables> runs = new ArrayList<>();
    int first = 0;
    for (int end = 1; end <= groups.size(); end++) {
      if (end == groups.size()
          || !sharesPoints(estimand)
          || !fitOneVector(indicator, groups.subList(first, end + 1))) {
        runs.add(ofRun(estimand, score, indicator, groups.subList(first, end)));
        first = end;
      }
    }
    return runs;
  }

  /**
   * Whether doses with different thresholds may share a subject's points. In the exact quadrature
   * the points depend on the threshold, and sharing would move an estimate by about 1e-7 according
   * to which other doses were asked for. So it is allowed only for solved thresholds, which use a
   * transition so wide that sharing changes nothing.
   */
  private static boolean sharesPoints(Estimand estimand) {
    return estimand.smoothing().sumsOverNodes() || Scores.solvesThresholds(estimand.settings());
  }

  private static boolean fitOneVector(Indicator indicator, List<DoseGroup> groups) {
    double[] scaled =
        groups.stream()
            .mapToDouble(group -> indicator.scaled(group.threshold()))
            .sorted()
            .toArray();
    return groups.size() <= Arithmetic.LANES
        && groups.get(groups.size() - 1).first() - groups.get(0).first() < groups.size()
        && groups.stream().allMatch(group -> group.doses().length == 1)
        && scaled[scaled.length - 1] - scaled[0] <= StepTable.WIDEST_SPAN;
  }

  private static IntegralTables ofRun(
      Estimand estimand, Score score, Indicator indicator, List<DoseGroup> groups) {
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
    int first = groups.get(0).first();
    return new IntegralTables(
        first,
        Integrator.Tables.of(
            estimand.smoothing(),
            doses,
            IntStream.range(first, first + doses.length).mapToObj(score::shape).toList(),
            transition),
        new StepTable(indicator, Theorem1.g(indicator), thresholds),
        score.moments().contains(Moment.PLUGIN_DEN) ? StepTable.ofS(indicator, thresholds) : null);
  }
}
