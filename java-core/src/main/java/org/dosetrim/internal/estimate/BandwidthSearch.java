package org.dosetrim.internal.estimate;

import static org.dosetrim.internal.math.Backend.MATH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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

  /** One rule serves candidates within this ratio; a wider one would need too many panels. */
  private static final double WIDEST_RATIO = 64;

  private final Model model;
  private final Smoothing smoothing;
  private final double[] doses;
  private final double[] bandwidths;

  /** The risk of the centred outcome, which differs from the paper's by a constant. */
  private final double[] risk;

  private double constant;

  private BandwidthSearch(Model model, Smoothing smoothing, double[] doses, double[] bandwidths) {
    this.model = model;
    this.smoothing = smoothing;
    this.doses = doses;
    this.bandwidths = bandwidths;
    risk = new double[bandwidths.length];
  }

  /**
   * Chooses among the candidates, or among the automatic ones when there are none.
   *
   * @param doses in increasing order
   */
  static TuningPath choose(
      Analysis analysis,
      Smoothing smoothing,
      Indicator indicator,
      double[] doses,
      double[] thresholds,
      double[] candidates) {
    double[] bandwidths =
        candidates.length == 0
            ? TuningPath.geometric(
                0.05 * analysis.doseScale(), 1.5 * analysis.doseScale(), AUTOMATIC_CANDIDATES)
            : Arrays.stream(candidates).sorted().distinct().toArray();
    BandwidthSearch search = new BandwidthSearch(analysis.model, smoothing, doses, bandwidths);
    List<RiskPass.Family> families = search.families(indicator, thresholds);
    RiskPass.Sums[] sums = analysis.runner.run(new RiskPass(analysis.model, indicator, families));
    for (int i = 0; i < sums.length; i++) {
      search.addRisk(families.get(i), sums[i]);
    }
    return new TuningPath(
        "bandwidth",
        "risk",
        bandwidths,
        Arrays.stream(search.risk).map(value -> value + search.constant).toArray(),
        TuningPath.least(search.risk));
  }

  private List<RiskPass.Family> families(Indicator indicator, double[] thresholds) {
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

  private void addRisk(RiskPass.Family family, RiskPass.Sums sums) {
    DoseGroup group = family.group();
    double[] steps = new double[group.doses().length];
    Arrays.setAll(steps, d -> Grid.width(doses, group.first() + d) / model.rows());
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
      for (int d = 0; d < steps.length; d++) {
        // Where a candidate has no estimate it is judged as if it had guessed the mean outcome.
        double estimate =
            totals.den[d] > Inference.LEAST_RETAINED * model.rows()
                ? totals.num[d] / totals.den[d]
                : 0;
        risk[candidate] += steps[d] * estimate * (estimate * sums.kept()[d] - 2 * sums.keptMu()[d]);
      }
    }
    for (int d = 0; family.firstCandidate() == 0 && d < steps.length; d++) {
      constant -=
          steps[d] * model.centre() * (model.centre() * sums.kept()[d] + 2 * sums.keptMu()[d]);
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
