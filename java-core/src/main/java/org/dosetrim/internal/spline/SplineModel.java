package org.dosetrim.internal.spline;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dosetrim.internal.levels.LevelScoring;
import org.dosetrim.internal.levels.Levels;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.sums.ScoredEstimand;
import org.dosetrim.internal.sums.Scoring;
import org.dosetrim.internal.tuning.TuningPath;

/** The tables of an estimand's groups, and the splines through them at one bandwidth. */
public final class SplineModel {
  private static final double FEWEST_CLUSTERS_TO_TEST = 6;
  private static final double LEAST_SHARE_TO_TEST = 0.25;

  final PreparedData data;
  final Reading reading;
  final List<LevelTable> tables;
  final BandwidthPosterior posterior;
  final List<SharpFeatures> sharp;
  final List<GroupSpline> groups;

  /** In standard deviations of the axis. */
  final double bandwidth;

  private final Estimand estimand;
  private final LevelScoring ofLevels;
  private final List<TuningPath> tuning;

  /** Makes the pass for the tables, and chooses the bandwidth if the settings leave it open. */
  public SplineModel(PreparedData data, Estimand asked) {
    this.data = data;
    reading = Reading.of(asked, new Axis(data));
    ofLevels = levelScoring(data);
    // Weighted by their known outcomes, the levels with more events would count for more.
    Set<Part> parts = Part.without(Part.BOTH_MODELS, Part.CENSORING_WEIGHT);
    tables =
        ScoredEstimand.of(data.runner, asked, ofLevels, parts).groups().stream()
            .map(
                sums ->
                    new LevelTable(
                        data, reading.axis, ofLevels.score(), sums, reading.differentiates()))
            .toList();
    posterior = new BandwidthPosterior(tables);
    sharp =
        tables.stream()
            .map(table -> new SharpFeatures(table, reading.axis, Levels.of(data), posterior))
            .toList();
    double[] candidates = Setting.BANDWIDTH.in(asked.settings());
    tuning =
        candidates.length == 1 ? List.of() : List.of(posterior.choose(candidates, data.doseUnit()));
    double chosen = tuning.isEmpty() ? candidates[0] : tuning.get(0).choice();
    estimand = asked.with(asked.target(), asked.settings().bandwidth(chosen));
    bandwidth = Math.max(BandwidthPosterior.NARROWEST, chosen / data.doseUnit());
    groups = splinesAt(bandwidth);
  }

  private LevelScoring levelScoring(PreparedData nuisances) {
    return LevelScoring.atLevels(
        nuisances,
        reading.estimand.settings(),
        reading.atLevels(Levels.of(data).count()),
        windows(reading.references(), reading.axis::referenceWindow));
  }

  private static double[][] windows(double[] doses, DoubleFunction<double[]> window) {
    return Arrays.stream(doses).mapToObj(window).toArray(double[][]::new);
  }

  List<GroupSpline> splinesAt(double width) {
    return IntStream.range(0, tables.size())
        .mapToObj(g -> new GroupSpline(tables.get(g), sharp.get(g), reading, width))
        .toList();
  }

  /** With its bandwidth. */
  Estimand estimand() {
    return estimand;
  }

  /** How the bandwidth was chosen, unless it was given. */
  public List<TuningPath> tuning() {
    return tuning;
  }

  /** That of the rows, and then for an effect of the global tests' terms. */
  Scoring withTests() {
    return scoring(
        ofLevels,
        estimand.groups(),
        estimand.target() == Target.EFFECT ? testedTerms() : table -> new double[0][]);
  }

  /**
   * Under fixed effects with little overlap or lasting doses, a level takes the errors of a few
   * units for its estimate, and its variance cannot show that. The test is then left to the rows
   * that are ok.
   */
  private Function<LevelTable, double[][]> testedTerms() {
    FourKnots knots = new FourKnots(Levels.of(data), tables);
    boolean panel = data.layout.notes().panel().any();
    return table -> {
      double[][] terms = knots.weights(table);
      boolean thin =
          table.typicalShare() < LEAST_SHARE_TO_TEST
              || (data.model.design().clustered()
                  && table.typicalClusters() < FEWEST_CLUSTERS_TO_TEST);
      return panel && thin ? new double[terms.length][] : terms;
    };
  }

  /** The effects of the same doses against the median one. */
  SplineModel ofEffects() {
    double median = estimand.space().user(data.doseQuantiles().median());
    return new SplineModel(
        data, estimand.with(Target.EFFECT, estimand.settings().reference(median)));
  }

  /** That of the rows, with the same weights on the levels of any nuisances for these subjects. */
  public Scoring scoring(PreparedData nuisances, Groups membership) {
    return scoring(levelScoring(nuisances), membership, table -> new double[0][]);
  }

  private Scoring scoring(
      LevelScoring inner, Groups membership, Function<LevelTable, double[][]> terms) {
    List<SplineScoring.Smoothed> byGroup =
        IntStream.range(0, groups.size())
            .mapToObj(g -> groups.get(g).smoothed(inner.score(), terms.apply(tables.get(g))))
            .toList();
    return new SplineScoring(inner, membership, byGroup, byGroup.get(0).figures().size());
  }

  /** A window of levels at each dose, whose weights are never negative and so describe people. */
  public static LevelScoring ofPopulations(PreparedData data, Estimand estimand) {
    Reading reading = Reading.of(estimand, new Axis(data));
    return LevelScoring.atWindows(
        data,
        estimand.settings(),
        reading.ofPopulations(),
        windows(reading.points(), reading.axis::window),
        reading.doses.length);
  }
}
