package org.dosetrim.internal.checks;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.dosetrim.Settings;
import org.dosetrim.Smoother;
import org.dosetrim.internal.engine.SplineMethod;
import org.dosetrim.internal.inference.Fit;
import org.dosetrim.internal.inference.GlobalTests;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.inference.ShapeTerms;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.spline.SplineFit;
import org.dosetrim.internal.tuning.TuningPath;

/** The status of each row of an estimate, and all the notices that it calls for. */
public final class Verdict {
  private final Evidence of;
  private final List<Notice> notices = new ArrayList<>();

  /** A row takes the status of the first rule that flags it. */
  public Verdict(PreparedData data, Inference inference, List<TuningPath> tuning) {
    of = new Evidence(data, inference);
    if (of.estimand.target().byDose()) {
      judgeDoses(tuning);
    } else {
      run(new NoVariation(), new Miscoded(data.layout.notes()), new FewVarying(of));
      run(new Unadjusted(of), new ConfoundingLeft(of));
      run(new ShortFollowUp(of));
    }
    run(new NormalIntervals(of), new LoneClusters(data.model.design()), new UnknownGroups(of));
    run(new OutcomeChecks(data.outcome()).ofEstimate());
    run(new ZeroWeights(data.summary));
    if (of.estimand.target().byDose() || data.layout.has(Part.DENSITY)) {
      run(new OffGrid(data.summary));
    }
    List<String> levels = data.layout.space().labels().levels();
    run(new ChangedRows(of), new DirtyLabels(data.layout.treatmentName(), levels));
    if (Setting.BY.givenIn(of.settings) && Setting.BY.in(of.settings).size() > 1) {
      run(new DirtyLabels("by", of.estimand.groups().labels()));
    }
  }

  private void judgeDoses(List<TuningPath> tuning) {
    run(new CoarseGrid(of), new NoThreshold(of), new NoneRetained(of), new NoSupport(of));
    run(new RatioOfLogs(of), new NoRatio(), new Miscoded(of.data.layout.notes()));
    run(new FewSubjects(of), new FewClusters(of), new FewRetained());
    run(new Unadjusted(of), new ConfoundingLeft(of));
    if (of.inference.fit() instanceof SplineFit spline) {
      run(new Bridged(of, spline), new TooStiff(of, spline), new Jump(of, spline));
    } else if (of.kernel != null) {
      run(new Heaped(of), new Gaps(of), new BandwidthAtAnEnd(of, tuning));
    }
    run(new ExcessRetained(), new ImpossibleRisk(of), new ShortFollowUp(of));
    run(new LittleWeight(of), new FewEvents(of));
    run(new Oversmoothed(of), new SparseReference(of), Imbalance.flagging(of));
  }

  private void run(CheckRule... rules) {
    for (CheckRule rule : rules) {
      Notices out = new Notices(rule, of);
      rule.check(out);
      notices.addAll(out.found);
    }
  }

  /** The table and its tests. A slope's may take passes of their own. */
  public Inference.Tabulated tabulate() {
    Inference.Tabulated own = of.inference.tabulate(of.statuses);
    Optional<Fit> effects = of.inference.fit().testedThrough();
    if (effects.isEmpty()) {
      return own;
    }
    Verdict through = new Verdict(of.data, new Inference(of.data, effects.get()), List.of());
    ShapeTerms shape = through.tabulate().tests().shape().withoutZero();
    return new Inference.Tabulated(own.table(), GlobalTests.of(shape, own.tests().global(), false));
  }

  /** Without what the fit said, or advice on each dose where only another reference can help. */
  public List<Notice> notices() {
    List<String> given = of.data.layout.notes().notices().stream().map(Notice::cause).toList();
    boolean reference = notices.stream().map(Notice::code).anyMatch("sparse_reference"::equals);
    return notices.stream()
        .filter(notice -> !given.contains(notice.cause()))
        .filter(notice -> !(reference && notice.figure("doses").given()))
        .toList();
  }

  /**
   * The fit's notices that bear on these settings. Ties and long tails spare a spline, and a trend.
   */
  public static List<Notice> bearingOn(Target target, Settings settings, List<Notice> ofFit) {
    boolean spline =
        Setting.SMOOTHER.in(settings) == Smoother.SPLINE
            && SplineMethod.obstacle(settings).isEmpty();
    Set<String> spared =
        new HashSet<>(spline || !target.byDose() ? Set.of("long_tail", "heaped") : Set.of());
    if (Setting.BY.givenIn(settings)) {
      spared.add("grouped_data");
    }
    return ofFit.stream().filter(notice -> !spared.contains(notice.code())).toList();
  }
}
