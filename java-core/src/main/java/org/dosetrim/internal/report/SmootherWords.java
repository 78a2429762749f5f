package org.dosetrim.internal.report;

import java.util.List;
import org.dosetrim.internal.engine.Engine;
import org.dosetrim.internal.inference.Doubt;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.inference.KernelFit;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.spline.SplineFit;

/** What a result says of its smoother, and the warnings and advice that are that smoother's own. */
interface SmootherWords {
  static SmootherWords of(PreparedData data, Inference inference, Engine engine) {
    return inference.fit() instanceof SplineFit spline
        ? new SplineWords(data, inference, spline)
        : new KernelWords(data, inference, (KernelFit) inference.fit(), engine);
  }

  /** Whether intervals are for the value at the dose itself. */
  boolean unsmoothed();

  /** For the line of settings, given the bandwidth in words. */
  String setting(String bandwidth);

  /** For the paragraph on what was estimated. */
  String explanation();

  /** Whether a warning of the cross-fit bears on its estimates. */
  boolean isAffectedBy(String fitWarning);

  /** Those that are not about statuses. */
  List<String> warnings();

  /** Advice that brings more subjects to a dose, with its comma. It may be empty. */
  String towardsMoreSubjects();

  /** What a doubt that it raised means at some rows, and what to do. */
  String explain(Doubt doubt, int[] rows, String where);
}
