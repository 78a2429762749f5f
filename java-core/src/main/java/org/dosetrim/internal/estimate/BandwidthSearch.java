package org.dosetrim.internal.estimate;

import static org.dosetrim.internal.math.Backend.MATH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dosetrim.Estimator;
import org.dosetrim.Kernel;
import org.dosetrim.internal.data.Grid;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.Model;
import org.dosetrim.internal.model.StepTable;
import org.dosetrim.internal.quadrature.DoseKernel;
import org.dosetrim.internal.quadrature.Rule;
import org.dosetrim.internal.quadrature.Smoothing;
import org.dosetrim.internal.quadrature.Transition;

/** Section 4.1: the bandwidth whose estimated risk is least. */
final class BandwidthSearch {
  private static final int AUTOMATIC_CANDIDATES = 30;

  /** Under {@code trim} each candidate costs two passes, so fewer are tried. */
  private static final int AUTOMATIC_CANDIDATES_UNDER_TRIM = 8;

  /** One rule serves candidates within this ratio; a wider one would need too many panels. */
  private static final double WIDEST_RATIO = 64;

  private final Analysis analysis;
  private final Model model;
  private final Smoothing smoothing;
  private final Indicator indicator;
  private final double[] doses;
  private final double[] thresholds;

  /** The sums of S and of S mu at each dose, which stand for the unsmoothed curve. */
  private final double[] kept;

  private final double[] keptMu;

  /** The doses are in increasing order, and the thresholds are those of the unsmoothed curve. */
  BandwidthSearch(
      Analysis analysis,
      Smoothing smoothing,
      Indicator indicator,
      double[] doses,
      double[] thresholds) {
    this.analysis = analysis;
    model = analysis.model;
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
    return choose(bandwidths, estimates(bandwidths));
  }

  /**
   * Judges each candidate at the thresholds that it would lead to. A wide kernel reaches doses of
   * tiny density, which lowers the threshold and lets huge weights in; the risk must see that.
   */
  TuningPath underTrim(double[] candidates, double trim) {
    double[] bandwidths = sorted(candidates, AUTOMATIC_CANDIDATES_UNDER_TRIM);
    estimates(new double[] {bandwidths[bandwidths.length - 1]});
    return choose(
        bandwidths,
        Arrays.stream(bandwidths)
            .mapToObj(
                h ->
                    new Estimand(
                        model,
                        Estimator.TRIMMED,
                        smoothing.withBandwidth(h),
                        indicator,
                        doses,
                        thresholds,
                        null,
                        true))
            .map(estimand -> Thresholds.roughEstimates(analysis, estimand, trim))
            .toArray(double[][]::new));
  }

  private double[] sorted(double[] candidates, int automatic) {
    return candidates.length == 0
        ? TuningPath.geometric(0.05 * analysis.doseScale(), 1.5 * analysis.doseScale(), automatic)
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

  /** The centred estimates by candidate and dose. The same pass gives the unsmoothed curve. */
  private double[][] estimates(double[] bandwidths) {
    List<RiskPass.Family> families = families(bandwidths);
    RiskPass.Sums[] sums = analysis.runner.run(new RiskPass(model, indicator, families));
    double[][] estimates = new double[bandwidths.length][doses.length];
    for (int i = 0; i < sums.length; i++) {
      int first = families.get(i).group().first();
      System.arraycopy(sums[i].kept(), 0, kept, first, sums[i].kept().length);
      System.arraycopy(sums[i].keptMu(), 0, keptMu, first, sums[i].kept().length);
      fill(estimates, bandwidths, families.get(i), sums[i]);
    }
    return estimates;
  }

  private List<RiskPass.Family> families(double[] bandwidths) {
    List<RiskPass.Family> families = new ArrayList<>();
    for (DoseGroup group : DoseGroup.of(doses, thresholds)) {
      int first = 0;
      for (int end = 1; end <= bandwidths.length; end++) {
        if (end == bandwidths.length || bandwidths[end] > WIDEST_RATIO * bandwidths[first]) {
          families.add(
              new RiskPass.Family(
                  group,
                  model.grid().sites(group.doses()),
                  first,
                  end,
                  smoothing
                      .withBandwidth(bandwidths[end - 1])
                      .sharedRule(group.doses(), bandwidths[first]),
                  Transition.around(indicator, group.threshold(), smoothing),
                  StepTable.ofG(indicator, group.threshold()),
                  StepTable.ofS(indicator, group.threshold()),
                  binWidth(bandwidths[first])));
          first = end;
        }
      }
    }
    return families;
  }

  /** The parabola's corners need narrower bins than the smooth bell does. */
  private double binWidth(double bandwidth) {
    return bandwidth / (smoothing.kernel() == Kernel.GAUSSIAN ? 2 : 32);
  }

  private void fill(
      double[][] estimates, double[] bandwidths, RiskPass.Family family, RiskPass.Sums sums) {
    DoseGroup group = family.group();

    Map<Double, double[]> integral = new LinkedHashMap<>();
    for (int row = 0; row < family.rule().rows(); row++) {
      if (sums.den()[row] != 0 || sums.num()[row] != 0) {
        family
            .rule()
            .scatter(
                row,
                sums.den()[row],
                sums.num()[row],
                (dose, den, num) -> integral.merge(dose, new double[] {den, num}, Pass::add));
      }
    }
    BinnedMasses own = sums.own();
    for (int candidate = family.firstCandidate(); candidate < family.endCandidate(); candidate++) {
      KernelSums totals =
          new KernelSums(
              new DoseKernel(smoothing.withBandwidth(bandwidths[candidate]), group.doses()));
      integral.forEach((dose, masses) -> totals.add(dose, masses[0], masses[1]));
      own = own.coarsened(binWidth(bandwidths[candidate]));
      own.scatter(totals);
      for (int d = 0; d < group.doses().length; d++) {
        estimates[candidate][group.first() + d] =
            Inference.ratio(totals.num[d], totals.den[d], model.rows());
      }
    }
  }

  private static final class KernelSums implements Rule.Masses {
    private final DoseKernel kernel;
    private final double[] row;
    private final double[] den;
    private final double[] num;

    KernelSums(DoseKernel kernel) {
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
