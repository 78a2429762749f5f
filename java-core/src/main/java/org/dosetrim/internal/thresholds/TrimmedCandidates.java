package org.dosetrim.internal.thresholds;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.Settings;
import org.dosetrim.internal.inference.Row;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.NuisanceModel;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.quadrature.DoseWeights;
import org.dosetrim.internal.quadrature.KernelSmoothing;
import org.dosetrim.internal.quadrature.Rule;
import org.dosetrim.internal.score.Theorem1;
import org.dosetrim.internal.sums.OwnDoseTerms;

/**
 * The curve under {@code trim} at several bandwidths, each at its own thresholds. The subjects'
 * side of a {@link ThresholdScan} does not depend on the kernel, so one scan serves many
 * bandwidths.
 */
public record TrimmedCandidates(
    PreparedData data, Settings settings, KernelSmoothing smoothing, double[] doses) {
  /** More would make the scan's summary large. */
  private static final int MAX_SHARING = 8;

  /** A rule for a wider ratio of bandwidths would need too many panels. */
  private static final double WIDEST_RATIO = 64;

  /** The centred estimates by bandwidth and dose. The bandwidths are in increasing order. */
  public double[][] estimates(double[] bandwidths) {
    List<double[]> estimates = new ArrayList<>();
    int most = smoothing.sharesExactly() ? MAX_SHARING : 1;
    int first = 0;
    for (int end = 1; end <= bandwidths.length; end++) {
      if (end == bandwidths.length
          || end - first == most
          || bandwidths[end] > WIDEST_RATIO * bandwidths[first]) {
        double[] batch = together(Arrays.copyOfRange(bandwidths, first, end));
        for (int start = 0; start < batch.length; start += doses.length) {
          estimates.add(Arrays.copyOfRange(batch, start, start + doses.length));
        }
        first = end;
      }
    }
    return estimates.toArray(double[][]::new);
  }

  private double[] together(double[] bandwidths) {
    KernelSmoothing widest = smoothing.withBandwidth(bandwidths[bandwidths.length - 1]);
    Rule rule =
        bandwidths.length == 1 ? widest.rule(doses, 0) : widest.sharedRule(doses, bandwidths[0]);
    DoseWeights kernels =
        DoseWeights.sideBySide(
            Arrays.stream(bandwidths)
                .mapToObj(h -> smoothing.withBandwidth(h).weights(doses))
                .toList());
    ThresholdScan.Crossing[] crossings =
        new ThresholdScan(data, settings, rule, kernels).runForCandidates();
    Indicator indicator = Indicator.of(settings);
    double[] thresholds =
        Arrays.stream(crossings)
            .mapToDouble(
                crossing ->
                    Double.isNaN(crossing.scaled())
                        ? data.defaultThreshold()
                        : indicator.density(crossing.scaled()))
            .toArray();
    double[] own = data.runner.run(ownTermsOfNum(data.model, indicator, kernels, thresholds));
    return IntStream.range(0, crossings.length)
        .mapToDouble(k -> Row.ratio(crossings[k].integralOfNum() + own[k], crossings[k].retained()))
        .toArray();
  }

  /** The mean of the part of Theorem 1's num that is not an integral. */
  private static Pass<double[]> ownTermsOfNum(
      NuisanceModel model, Indicator indicator, DoseWeights kernels, double[] thresholds) {
    Pass.Summarise<double[]> summarise =
        blocks -> {
          double[] means = new double[thresholds.length];
          double[] kernel = new double[kernels.stride];
          Subject subject = new Subject(model);
          OwnDoseTerms own = new OwnDoseTerms(indicator, thresholds);
          blocks.forEachRow(
              (block, row) -> {
                if (row == 0) {
                  own.load(block, subject);
                }
                double weight = subject.moveTo(block, row).weight() / model.rows();
                own.moveTo(row);
                kernels.at(subject.dose(), kernel);
                for (int k = 0; k < means.length; k++) {
                  means[k] += weight * kernel[k] * Theorem1.ownNum(own.s(k), own.sPrime(k), own);
                }
              });
          return means;
        };
    return new Pass<>("choosing the bandwidth", Part.BOTH_MODELS, summarise, Pass::add);
  }
}
