package org.dosetrim.internal.report;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.internal.data.DataSummary;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.SamplingDesign;
import org.dosetrim.internal.quadrature.Smoothing;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.tuning.TuningPath;

/** The warnings that an estimate calls for. Each says what to change. */
final class Warnings {
  private Warnings() {}

  static List<String> of(PreparedData data, Inference inference, List<TuningPath> tuning) {
    Optional<String> smoothing = SmoothingCheck.warning(data, inference);
    return Stream.of(
            StatusWarning.of(data, inference, smoothing.isPresent()),
            smoothing,
            coarseGrid(data.layout, inference),
            tuning.stream().flatMap(path -> bandwidthAtAnEnd(path).stream()).findFirst(),
            offGrid(data.summary),
            fewClusters(data.model.design(), inference),
            seldomSeen(data.summary),
            changedRows(inference),
            data.summary.zeroWeightWarning())
        .flatMap(Optional::stream)
        .filter(warning -> !data.layout.notes().warnings().contains(warning))
        .toList();
  }

  private static Optional<String> coarseGrid(Layout layout, Inference inference) {
    Smoothing smoothing = inference.estimand().smoothing();
    List<DoseEstimate> rows =
        inference.table().doseEstimates().stream()
            .filter(row -> smoothing.stepsOverKernel(layout.space().working(row.dose())))
            .toList();
    return Text.when(
        !rows.isEmpty(),
        "The nodes of `grid` are too far apart for this `bandwidth` at %s, so the sum over them is meaningless. Set `quadrature` to 'exact', or widen `bandwidth`.",
        Study.of(layout, 0).describe(rows));
  }

  private static Optional<String> bandwidthAtAnEnd(TuningPath path) {
    int last = path.candidates().length - 1;
    boolean smallest = path.chosen() == 0;
    return Text.when(
        path.parameter().equals("bandwidth")
            && last > 0
            && (smallest || path.chosen() == last)
            && (!smallest || path.choseLeast()),
        "The estimated risk is least at the %s candidate `bandwidth`, %s, as when the curve is %s. Look at the tuning plot, and give other candidates or one number.",
        smallest ? "smallest" : "largest",
        path.choice(),
        smallest ? "steep or the noise is small" : "nearly flat");
  }

  private static Optional<String> offGrid(DataSummary summary) {
    return Text.when(
        summary.outsideGrid() > 0.05 * summary.rows(),
        "`treatment` lies outside the range of `grid` in %s, whose outcomes are not used. Widen `grid` to use them.",
        Text.count(summary.outsideGrid(), "row"));
  }

  private static Optional<String> fewClusters(SamplingDesign design, Inference inference) {
    return Text.when(
        design.clustered()
            && inference.units() < SamplingDesign.FEW_CLUSTERS
            && inference.estimates().df() == null,
        "`cluster` has only %s clusters%s. With fewer than %s the intervals tend to be too narrow: set `interval` to 't'.",
        inference.units(),
        inference.estimand().groups().count() > 1 ? " in one group" : "",
        SamplingDesign.FEW_CLUSTERS);
  }

  private static Optional<String> seldomSeen(DataSummary summary) {
    return Text.when(
        summary.floored() > 0,
        "The probability that the outcome is seen is raised to the floor of %s for %s. The estimates rest on the outcome's model for subjects like them.",
        DataSummary.MIN_SEEN,
        Text.count(summary.floored(), "subject"));
  }

  private static Optional<String> changedRows(Inference inference) {
    return Text.when(
        Math.abs(inference.meanWeight() - 1) > 1e-9,
        "The rows changed from one reading to the next, so `retained` and the standard errors are wrong. Persist the DataFrame, or write it out first.");
  }
}
