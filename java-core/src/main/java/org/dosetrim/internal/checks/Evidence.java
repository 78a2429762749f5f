package org.dosetrim.internal.checks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import org.dosetrim.DoseScale;
import org.dosetrim.Settings;
import org.dosetrim.Smoother;
import org.dosetrim.Status;
import org.dosetrim.internal.doses.DiscreteDoses;
import org.dosetrim.internal.engine.SplineMethod;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.inference.Row;
import org.dosetrim.internal.levels.Heaps;
import org.dosetrim.internal.levels.Levels;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.quadrature.KernelSmoothing;
import org.dosetrim.internal.quadrature.WeightChange;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Scores;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.score.Trimming;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.sums.SmoothingBias;
import org.dosetrim.internal.text.Text;

/** What the rules about one estimate look at, and the advice that several of them share. */
final class Evidence {
  /** A dose this many standard deviations above the mean marks a long tail. */
  private static final double LONG_TAIL = 6;

  final PreparedData data;
  final Inference inference;
  final Estimand estimand;
  final Estimates estimates;
  final Settings settings;
  final boolean trims;
  final boolean effect;

  /** Null under the spline, and for a discrete treatment. */
  final KernelSmoothing kernel;

  /** The working doses of the table, and then any reference. */
  final double[] doses;

  /** Those that a kernel meets. */
  final Heaps heaps;

  /** Each is ok until a rule flags its row. */
  final List<Status> statuses;

  private SmoothingBias bias;

  Evidence(PreparedData data, Inference inference) {
    this.data = data;
    this.inference = inference;
    statuses = new ArrayList<>(Collections.nCopies(inference.rows().size(), Status.OK));
    estimand = inference.estimand();
    estimates = inference.estimates();
    settings = estimand.settings();
    trims = Scores.base(settings).trimming() != Trimming.NONE;
    effect = estimand.target() == Target.EFFECT;
    kernel =
        estimand.target().byDose()
                && Setting.SMOOTHER.in(settings) == Smoother.KERNEL
                && estimand.smoothing() instanceof KernelSmoothing own
            ? own
            : null;
    doses = effect ? estimand.score().evaluatedDoses(estimand.doses()) : estimand.doses();
    heaps = kernel == null ? Heaps.NONE : Heaps.of(data, estimand.groups());
  }

  /** Whether something holds at the place of a row's dose, or at that of its reference. */
  boolean atEitherDose(Row row, IntPredicate holds) {
    return holds.test(row.key().dose()) || (effect && holds.test(doses.length - 1));
  }

  /** It takes a pass, so it is found only if asked for. */
  SmoothingBias bias() {
    if (bias == null) {
      bias =
          new SmoothingBias(
              data,
              estimand.groups(),
              Scores.base(settings).trimming().inTheorem(estimand.indicator()),
              new WeightChange(kernel, doses, estimand.target() == Target.SLOPE),
              estimand.thresholdsAt(doses));
    }
    return bias;
  }

  List<String> describe(List<Row> rows) {
    Study study = Study.of(data);
    return rows.stream()
        .map(row -> study.describe(row.dose(), estimand.groups().label(row.key().group())))
        .toList();
  }

  boolean someUnseen() {
    return !new OutcomeChecks(data.outcome()).assumptions().isEmpty();
  }

  /** How to bring more subjects to a dose, as the start of a choice. It may be empty. */
  String widenOr() {
    MeanVariance given = data.summary.doses;
    if (kernel == null) {
      return data.layout.space() instanceof DiscreteDoses ? "merge rare levels, or " : "";
    }
    // A wider kernel would reach into a crowd of low doses or a heap, or add to a known bias.
    if (data.layout.space().scale() == DoseScale.LINEAR
        && given.min() > 0
        && given.max() > given.mean() + LONG_TAIL * given.sd()) {
      return "set `dose_scale` to 'log', or ";
    }
    boolean biased =
        inference.rows().stream()
            .filter(row -> row.effectiveN() >= FewSubjects.FEWEST)
            .anyMatch(new Oversmoothed(this)::holds);
    return biased || !heaps.cells().isEmpty() ? "" : "widen `bandwidth`, or ";
  }

  /** What to do about doses that take few values. */
  String cureForTies(boolean atZero) {
    String other =
        atZero
            ? "set `treatment_type` to 'semicontinuous'."
            : "set `treatment_type` to 'discrete', after grouping any rare doses.";
    String proviso =
        SplineMethod.obstacle(settings).map(obstacle -> " and do without " + obstacle).orElse("");
    return Levels.of(data).onAxis() >= Levels.FEWEST
        ? "Set `smoother` to 'spline'" + proviso + ", or " + other
        : Text.capitalised(other);
  }
}
