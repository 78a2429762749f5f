package org.dosetrim.internal.tuning;

import static org.dosetrim.internal.vector.Backend.MATH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dosetrim.Settings;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.inference.Row;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.NuisanceModel;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.StepTable;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.quadrature.DoseGroup;
import org.dosetrim.internal.quadrature.DoseWeights;
import org.dosetrim.internal.quadrature.KernelSmoothing;
import org.dosetrim.internal.quadrature.Rule;
import org.dosetrim.internal.quadrature.Transition;
import org.dosetrim.internal.score.Theorem1;
import org.dosetrim.internal.thresholds.TrimmedCandidates;

/**
 * Section 4.1: the bandwidth whose estimated risk is least. The risk of an estimate psi is INT
 * mean(S psi (psi - 2 mu(X, a))) da, over the tuning doses.
 */
final class BandwidthSearch {
  private static final int AUTOMATIC_CANDIDATES = 30;

  /** Under {@code trim} each candidate needs its own thresholds, so fewer are tried. */
  private static final int AUTOMATIC_CANDIDATES_UNDER_TRIM = 8;

  /** One rule serves candidates within this ratio; a wider one would need too many panels. */
  private static final double WIDEST_RATIO = 64;

  private final PreparedData data;
  private final NuisanceModel model;
  private final KernelSmoothing smoothing;
  private final Indicator indicator;
  private final double[] doses;
  private final double[] thresholds;

  /** The sums of S and of S mu at each dose, which stand for the unsmoothed curve. */
  private final double[] kept;

  private final double[] keptMu;

  /** The doses are in increasing order, and the thresholds are those of the unsmoothed curve. */
  BandwidthSearch(
      PreparedData data,
      KernelSmoothing smoothing,
      Indicator indicator,
      double[] doses,
      double[] thresholds) {
    this.data = data;
    model = data.model;
    this.smoothing = smoothing;
    this.indicator = indicator;
    this.doses = doses;
    this.thresholds = thresholds;
    kept = new double[doses.length];
    keptMu = new double[doses.length];
  }

  /** One pass serves every candidate. With none, the automatic ones are tried. */
  TuningPath atFixedThresholds(double[] candidates) {
    double[] bandwidths = sorted(candidates, AUTOMATIC_CANDIDATES);
    return choose(bandwidths, riskPass(bandwidths));
  }

  /**
   * Judges each candidate at the thresholds that it would lead to. A wide kernel reaches doses of
   * tiny density, which lowers the threshold and lets huge weights in; the risk must see that.
   */
  TuningPath underTrim(double[] candidates, Settings settings) {
    double[] bandwidths = sorted(candidates, AUTOMATIC_CANDIDATES_UNDER_TRIM);
    // Only the unsmoothed curve is wanted from this pass, so it needs no integrals.
    sum(batches(new double[] {bandwidths[bandwidths.length - 1]}), false);
    return choose(
        bandwidths, new TrimmedCandidates(data, settings, smoothing, doses).estimates(bandwidths));
  }

  private double[] sorted(double[] candidates, int automatic) {
    return candidates.length == 0
        ? TuningPath.geometric(0.05 * data.doseUnit(), 1.5 * data.doseUnit(), automatic)
        : Arrays.stream(candidates).sorted().distinct().toArray();
  }

  /**
   * The choice is made on the centred outcome, whose risk differs from the paper's by a constant.
   */
  private TuningPath choose(double[] bandwidths, double[][] estimates) {
    double[] distinct = Arrays.stream(doses).distinct().toArray();
    double[] risk = new double[bandwidths.length];
    double constant = 0;
    for (int d = 0; d < doses.length; d++) {
      double step = Grid.width(distinct, Arrays.binarySearch(distinct, doses[d])) / model.rows();
      constant -= step * model.centre() * (model.centre() * kept[d] + 2 * keptMu[d]);
      for (int candidate = 0; candidate < risk.length; candidate++) {
        // Where a candidate has no estimate it is judged as if it had guessed the mean outcome.
        double estimate = Double.isNaN(estimates[candidate][d]) ? 0 : estimates[candidate][d];
        risk[candidate] += step * estimate * (estimate * kept[d] - 2 * keptMu[d]);
      }
    }
    double shift = constant;
    return new TuningPath(
        "bandwidth",
        "risk",
        bandwidths,
        Arrays.stream(risk).map(value -> value + shift).toArray(),
        TuningPath.least(risk));
  }

  /** The centred estimates by candidate and dose. The pass also sets the unsmoothed curve. */
  double[][] riskPass(double[] bandwidths) {
    List<RiskPass.BandwidthBatch> batches = batches(bandwidths);
    RiskPass.Sums[] sums = sum(batches, true);
    double[][] estimates = new double[bandwidths.length][doses.length];
    for (int i = 0; i < sums.length; i++) {
      fill(estimates, bandwidths, batches.get(i), sums[i]);
    }
    return estimates;
  }

  private RiskPass.Sums[] sum(List<RiskPass.BandwidthBatch> batches, boolean integrals) {
    RiskPass.Sums[] sums =
        data.runner.run(new RiskPass(model, indicator, batches, integrals).pass());
    for (int i = 0; i < sums.length; i++) {
      int first = batches.get(i).group().first();
      System.arraycopy(sums[i].kept(), 0, kept, first, sums[i].kept().length);
      System.arraycopy(sums[i].keptMu(), 0, keptMu, first, sums[i].kept().length);
    }
    return sums;
  }

  private List<RiskPass.BandwidthBatch> batches(double[] bandwidths) {
    List<RiskPass.BandwidthBatch> batches = new ArrayList<>();
    for (DoseGroup group : DoseGroup.of(doses, thresholds)) {
      int first = 0;
      for (int end = 1; end <= bandwidths.length; end++) {
        if (end == bandwidths.length || bandwidths[end] > WIDEST_RATIO * bandwidths[first]) {
          batches.add(
              new RiskPass.BandwidthBatch(
                  group,
                  model.grid().sites(group.doses()),
                  first,
                  end,
                  smoothing
                      .withBandwidth(bandwidths[end - 1])
                      .sharedRule(group.doses(), bandwidths[first]),
                  Transition.around(indicator, group.threshold(), smoothing),
                  new StepTable(indicator, Theorem1.g(indicator), group.threshold()),
                  StepTable.ofS(indicator, group.threshold()),
                  binWidth(bandwidths[first])));
          first = end;
        }
      }
    }
    return batches;
  }

  private double binWidth(double bandwidth) {
    return bandwidth * smoothing.kernel().smoothWidth;
  }

  private void fill(
      double[][] estimates,
      double[] bandwidths,
      RiskPass.BandwidthBatch batch,
      RiskPass.Sums sums) {
    DoseGroup group = batch.group();

    Map<Double, double[]> integral = new LinkedHashMap<>();
    for (int row = 0; row < batch.rule().rows(); row++) {
      if (sums.den()[row] != 0 || sums.num()[row] != 0) {
        batch
            .rule()
            .scatter(
                row,
                sums.den()[row],
                sums.num()[row],
                (dose, den, num) -> integral.merge(dose, new double[] {den, num}, Pass::add));
      }
    }
    BinnedMasses own = sums.own();
    for (int candidate = batch.firstCandidate(); candidate < batch.endCandidate(); candidate++) {
      KernelSums totals =
          new KernelSums(smoothing.withBandwidth(bandwidths[candidate]).weights(group.doses()));
      integral.forEach((dose, masses) -> totals.add(dose, masses[0], masses[1]));
      own = own.coarsened(binWidth(bandwidths[candidate]));
      own.scatter(totals);
      for (int d = 0; d < group.doses().length; d++) {
        estimates[candidate][group.first() + d] =
            Row.ratio(totals.num[d] / model.rows(), totals.den[d] / model.rows());
      }
    }
  }

  private static final class KernelSums implements Rule.Masses {
    private final DoseWeights kernel;
    private final double[] row;
    private final double[] den;
    private final double[] num;

    KernelSums(DoseWeights kernel) {
      this.kernel = kernel;
      row = new double[kernel.stride];
      den = new double[kernel.stride];
      num = new double[kernel.stride];
    }

    @Override
    public void add(double dose, double denMass, double numMass) {
      kernel.at(dose, row);
      MATH.addScaled(row, kernel.stride, denMass, den, 0);
      MATH.addScaled(row, kernel.stride, numMass, num, 0);
    }
  }
}
