package org.dosetrim.internal.estimate;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dosetrim.Estimator;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.quadrature.Smoothing;
import org.dosetrim.internal.text.Text;

/** The method from top to bottom: check, tune, find the thresholds, estimate, infer. */
public final class Engine {
  private static final double DEFAULT_SOFTNESS = 0.25;

  private final Analysis analysis;
  private final Request request;
  private final double[] doses;
  private final Map<String, TuningPath> tuning = new TreeMap<>();
  private double[] tuningDoses;
  private double[] tuningThresholds;

  private Engine(Analysis analysis, Request request) {
    this.analysis = analysis;
    this.request = request.copy();
    if (request.estimator == Estimator.UNTRIMMED) {
      this.request.threshold = null;
      this.request.trim = null;
      this.request.softness = null;
      this.request.epsilon = null;
    }
    doses = request.at == null ? analysis.defaultDoses() : request.at;
  }

  public static Fit estimate(Analysis analysis, Request request) {
    request.check(analysis.layout);
    return new Engine(analysis, request).estimate();
  }

  private Fit estimate() {
    if (request.epsilon != null
        || request.estimator == Estimator.UNTRIMMED
        || request.estimator == Estimator.DR_SUBSET) {
      analysis.requirePositiveDensities();
    }
    Thresholds.Solved solved = solve(chooseIndicator(request.epsilon));
    if (request.epsilon != null
        && request.epsilon.length == 0
        && solved.estimand().estimatedThreshold()) {
      solved = keepEpsilonUnderThresholds(solved);
    }
    return Inference.of(analysis, request, solved, List.copyOf(tuning.values()));
  }

  /**
   * Estimated thresholds are known only once solved, and an automatic epsilon must stay under a
   * quarter of each. It is lowered as far as the other doses can bear; a dose that needs more has
   * no threshold.
   */
  private Thresholds.Solved keepEpsilonUnderThresholds(Thresholds.Solved first) {
    Thresholds.Solved solved = first;
    double floor = EntropySearch.leastEpsilon(tuningThresholds);
    for (int round = 0; round < 2; round++) {
      double epsilon = solved.estimand().indicator().width();
      if (epsilon > leastThreshold(solved) / 4 && epsilon > floor) {
        solved =
            solve(
                chooseIndicator(
                    EntropySearch.epsilons(
                        floor, round == 0 ? leastThreshold(solved) / 5 : floor)));
      }
    }
    double[] thresholds = solved.estimand().thresholds();
    for (int d = 0; d < thresholds.length; d++) {
      if (thresholds[d] < 4 * solved.estimand().indicator().width()) {
        solved.withoutThreshold().set(d);
      }
    }
    return solved;
  }

  private static double leastThreshold(Thresholds.Solved solved) {
    double[] thresholds = solved.estimand().thresholds();
    return IntStream.range(0, thresholds.length)
        .filter(d -> !solved.withoutThreshold().get(d) && thresholds[d] > 0)
        .mapToDouble(d -> thresholds[d])
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private Thresholds.Solved solve(Indicator indicator) {
    boolean estimated = request.solvesThresholds();
    Double reference =
        request.effect
            ? Objects.requireNonNullElseGet(request.reference, analysis::defaultReference)
            : null;
    double[] thresholds =
        request.trim != null && !estimated
            ? Thresholds.quantiles(analysis, doses, request.trim)
            : fixedThresholds(doses.length);
    Estimand estimand =
        new Estimand(
            analysis.model,
            request.estimator,
            chooseSmoothing(indicator),
            indicator,
            doses,
            thresholds,
            reference,
            estimated);
    return estimated
        ? Thresholds.solve(analysis, estimand, request.trim)
        : new Thresholds.Solved(
            estimand, analysis.runner.run(new TallyPass(estimand)), new BitSet());
  }

  private double[] fixedThresholds(int count) {
    if (request.threshold != null && request.threshold.length > 1) {
      return request.threshold;
    }
    double[] thresholds = new double[count];
    Arrays.fill(
        thresholds, request.threshold == null ? analysis.defaultThreshold() : request.threshold[0]);
    return thresholds;
  }

  private Indicator chooseIndicator(double[] epsilons) {
    if (request.estimator == Estimator.UNTRIMMED) {
      return Indicator.NONE;
    }
    Indicator.Form form = epsilons == null ? Indicator.Form.SOFTNESS : Indicator.Form.EPSILON;
    double[] candidates =
        epsilons == null
            ? Objects.requireNonNullElse(request.softness, new double[] {DEFAULT_SOFTNESS})
            : epsilons;
    if (candidates.length == 1 && !tuning.containsKey(Text.name(form))) {
      return new Indicator(form, candidates[0]);
    }
    prepareTuning();
    if (candidates.length == 0) {
      candidates = epsilons == null ? EntropySearch.softnesses() : automaticEpsilons();
    }
    return new Indicator(
        form,
        keep(EntropySearch.choose(analysis, form, tuningDoses, tuningThresholds, candidates)));
  }

  private double[] automaticEpsilons() {
    double most = Arrays.stream(tuningThresholds).min().orElseThrow() / 4;
    double least = EntropySearch.leastEpsilon(tuningThresholds);
    // Given thresholds are kept to, however far apart. Estimated ones may be given up.
    return EntropySearch.epsilons(request.trim == null ? Math.min(least, most) : least, most);
  }

  private Smoothing chooseSmoothing(Indicator indicator) {
    Smoothing smoothing =
        new Smoothing(
            analysis.model.grid(),
            analysis.layout.discrete(),
            request.kernel,
            request.quadrature,
            1);
    if (smoothing.discrete()) {
      return smoothing;
    }
    if (request.bandwidth.length == 1) {
      return smoothing.withBandwidth(request.bandwidth[0]);
    }
    prepareTuning();
    BandwidthSearch search =
        new BandwidthSearch(analysis, smoothing, indicator, tuningDoses, tuningThresholds);
    return smoothing.withBandwidth(
        keep(
            request.solvesThresholds()
                ? search.underTrim(request.bandwidth, request.trim)
                : search.atFixedThresholds(request.bandwidth)));
  }

  private double keep(TuningPath path) {
    tuning.put(path.parameter(), path);
    return path.choice();
  }

  /**
   * Tuning looks at the default doses, so that asking for others changes nothing. Under {@code
   * trim} it uses the densities' plain quantiles, which depend on no setting that is being tuned.
   */
  private void prepareTuning() {
    if (tuningDoses != null) {
      return;
    }
    if (request.threshold != null && request.threshold.length > 1) {
      int[] order =
          IntStream.range(0, doses.length)
              .boxed()
              .sorted(Comparator.comparingDouble(d -> doses[d]))
              .mapToInt(d -> d)
              .toArray();
      tuningDoses = Arrays.stream(order).mapToDouble(d -> doses[d]).toArray();
      tuningThresholds = Arrays.stream(order).mapToDouble(d -> request.threshold[d]).toArray();
      return;
    }
    tuningDoses = analysis.defaultDoses();
    double least = 1e-9 * analysis.defaultThreshold();
    tuningThresholds =
        request.trim == null
            ? fixedThresholds(tuningDoses.length)
            : Arrays.stream(Thresholds.quantiles(analysis, tuningDoses, request.trim))
                .map(quantile -> Math.max(quantile, least))
                .toArray();
  }
}
