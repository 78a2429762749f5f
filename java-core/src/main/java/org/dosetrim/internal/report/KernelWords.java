package org.dosetrim.internal.report;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.DoseScale;
import org.dosetrim.Settings;
import org.dosetrim.internal.data.DiscreteDoses;
import org.dosetrim.internal.data.Heap;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.data.MeanVariance;
import org.dosetrim.internal.engine.Engine;
import org.dosetrim.internal.engine.SplineMethod;
import org.dosetrim.internal.inference.Doubt;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.inference.KernelFit;
import org.dosetrim.internal.levels.Levels;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.quadrature.Smoothing;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.tuning.TuningPath;

/** The kernel in words. */
final class KernelWords implements SmootherWords {
  /** A dose this many standard deviations above the mean marks a long tail. */
  private static final double LONG_TAIL = 6;

  private final PreparedData data;
  private final Inference inference;
  private final Settings settings;
  private final KernelFit fit;
  private final Engine engine;
  private final Optional<String> oversmoothed;

  KernelWords(PreparedData data, Inference inference, KernelFit fit, Engine engine) {
    this.data = data;
    this.inference = inference;
    this.fit = fit;
    this.engine = engine;
    settings = inference.estimand().settings();
    oversmoothed = SmoothingCheck.warning(data, inference);
  }

  @Override
  public boolean unsmoothed() {
    return Setting.DEBIAS.in(settings);
  }

  @Override
  public String setting(String bandwidth) {
    return engine
        .fallback()
        .map(
            obstacle ->
                Text.fill("kernel with %s (the spline cannot take %s)", bandwidth, obstacle))
        .orElse(bandwidth);
  }

  @Override
  public String explanation() {
    return unsmoothed()
        ? "Each figure draws on nearby doses, and is corrected for the bias of that smoothing."
        : "Each figure averages over nearby doses, and the interval does not cover the bias of that smoothing.";
  }

  @Override
  public boolean isAffectedBy(String fitWarning) {
    return true;
  }

  @Override
  public List<String> warnings() {
    return Stream.of(
            oversmoothed,
            coarseGrid(data.layout, inference),
            engine.tuning().stream().flatMap(path -> bandwidthAtAnEnd(path).stream()).findFirst())
        .flatMap(Optional::stream)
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

  @Override
  public String towardsMoreSubjects() {
    MeanVariance doses = data.summary.doses;
    if (data.layout.space() instanceof DiscreteDoses) {
      return "merge rare levels, ";
    }
    // A wider kernel would reach further into a crowd of low doses or a heap, or add to a known
    // bias.
    if (data.layout.space().scale() == DoseScale.LINEAR
        && doses.min() > 0
        && doses.max() > doses.mean() + LONG_TAIL * doses.sd()) {
      return "set `dose_scale` to 'log', ";
    }
    return oversmoothed.isPresent() || !fit.heaps().isEmpty() ? "" : "widen `bandwidth`, ";
  }

  @Override
  public String explain(Doubt doubt, int[] rows, String where) {
    return switch (doubt) {
      case HEAP ->
          Text.fill(
              "%s, which distorts the kernel's estimates at %s%s. %s",
              Heap.describe(fit.heaps(), data.layout.space()::user),
              Arrays.stream(rows).allMatch(fit::referenceIsHeaped)
                  ? "the `reference`, and so at "
                  : "",
              where,
              cure(heapedAtZero()));
      case GAP ->
          Text.fill(
              "The dose takes few values, and the gaps between them are too wide for the kernel at %s%s. No data correct the outcome's model in a gap. %s",
              where,
              inference.estimand().target() == Target.EFFECT ? " or at the `reference`" : "",
              cure(false));
      default -> throw new IllegalArgumentException(doubt.name());
    };
  }

  private String cure(boolean atZero) {
    return Heap.cure(
        Levels.of(data).onAxis() >= Levels.FEWEST,
        SplineMethod.obstacle(settings).map(obstacle -> " and do without " + obstacle).orElse(""),
        atZero);
  }

  private boolean heapedAtZero() {
    return data.layout.space().scale() == DoseScale.LINEAR
        && data.summary.doses.min() == 0
        && fit.heaps().stream().anyMatch(heap -> heap.dose() == 0);
  }
}
