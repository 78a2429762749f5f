package org.dosetrim.internal.report;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dosetrim.internal.data.DataSummary;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.SamplingDesign;
import org.dosetrim.internal.text.Text;

/** The warnings that an estimate calls for. Each says what to change. */
final class Warnings {
  private Warnings() {}

  static List<String> of(PreparedData data, Inference inference, SmootherWords smoother) {
    Stream<String> ofData =
        Stream.of(
                offGrid(data.summary),
                fewClusters(data.model.design(), inference),
                seldomSeen(data.summary),
                changedRows(inference),
                data.summary.zeroWeightWarning())
            .flatMap(Optional::stream);
    return Stream.of(
            StatusWarning.of(data, inference, smoother).stream(),
            smoother.warnings().stream(),
            ofData)
        .flatMap(Function.identity())
        .filter(warning -> !data.layout.notes().warnings().contains(warning))
        .toList();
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
