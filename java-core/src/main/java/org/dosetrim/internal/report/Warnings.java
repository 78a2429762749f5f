package org.dosetrim.internal.report;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.dosetrim.internal.data.DataSummary;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.SamplingDesign;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.tuning.TuningPath;

/** The warnings that an estimate calls for. Each says what to change. */
final class Warnings {
  private Warnings() {}

  static List<String> of(PreparedData data, Inference inference, List<TuningPath> tuning) {
    return Stream.of(
            StatusWarning.of(data, inference),
            coarseGrid(data.layout, inference.estimand()),
            tuning.stream().flatMap(path -> bandwidthAtAnEnd(path).stream()).findFirst(),
            offGrid(data.summary),
            fewClusters(data.model.design(), inference.units()),
            changedRows(inference),
            data.summary.zeroWeightWarning())
        .flatMap(Optional::stream)
        .filter(warning -> !data.layout.notes().warnings().contains(warning))
        .toList();
  }

  /** Such as "doses 1, 2". */
  static String doses(Layout layout, DoubleStream doses) {
    List<String> words = doses.mapToObj(layout::describe).toList();
    return (words.size() == 1 ? "dose " : "doses ") + Text.list(words);
  }

  private static Optional<String> coarseGrid(Layout layout, Estimand estimand) {
    double[] doses =
        Arrays.stream(estimand.doses()).filter(estimand.smoothing()::stepsOverKernel).toArray();
    return Text.when(
        doses.length > 0,
        "The nodes of `grid` are too far apart for this `bandwidth` at %s, so the sum over them is meaningless. Set `quadrature` to 'exact', or widen `bandwidth`.",
        doses(layout, Arrays.stream(doses)));
  }

  private static Optional<String> bandwidthAtAnEnd(TuningPath path) {
    int last = path.candidates().length - 1;
    boolean smallest = path.chosen() == 0;
    return Text.when(
        path.parameter().equals("bandwidth") && last > 0 && (smallest || path.chosen() == last),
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

  private static Optional<String> fewClusters(SamplingDesign design, long units) {
    return Text.when(
        design.clustered() && units < SamplingDesign.FEW_CLUSTERS,
        "`cluster` has only %s clusters. With fewer than %s the intervals tend to be too narrow.",
        units,
        SamplingDesign.FEW_CLUSTERS);
  }

  private static Optional<String> changedRows(Inference inference) {
    return Text.when(
        Math.abs(inference.meanWeight() - 1) > 1e-9,
        "The rows changed from one reading to the next, so `retained` and the standard errors are wrong. Persist the DataFrame, or write it out first.");
  }
}
