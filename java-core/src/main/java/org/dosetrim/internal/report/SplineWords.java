package org.dosetrim.internal.report;

import java.util.List;
import org.dosetrim.internal.data.DoseSpace;
import org.dosetrim.internal.data.Heap;
import org.dosetrim.internal.inference.Doubt;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.levels.Levels;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.spline.SplineFit;
import org.dosetrim.internal.text.Text;

/** The spline in words. */
record SplineWords(PreparedData data, Inference inference, SplineFit fit) implements SmootherWords {
  @Override
  public boolean unsmoothed() {
    return true;
  }

  @Override
  public String setting(String bandwidth) {
    return "spline with " + bandwidth;
  }

  @Override
  public String explanation() {
    return Text.fill(
        "The figures lie on a smoothing spline through estimates at %s levels of the dose. The intervals allow for its error on average along the curve, and less at a sharp feature.",
        Levels.of(data).onAxis());
  }

  @Override
  public boolean isAffectedBy(String fitWarning) {
    return !Heap.isWarnedOfIn(fitWarning);
  }

  @Override
  public List<String> warnings() {
    return List.of();
  }

  @Override
  public String towardsMoreSubjects() {
    return "";
  }

  @Override
  public String explain(Doubt doubt, int[] rows, String where) {
    boolean effect = inference.estimand().target() == Target.EFFECT;
    String doses = effect ? "`at` and the `reference`" : "`at`";
    return switch (doubt) {
      case NONE_NEARBY ->
          Text.fill(
              "Almost nobody had a dose near %s%s, so the spline only bridges a gap. Keep %s where the data are.",
              where, effect ? " or near the `reference`" : "", doses);
      case TOO_STIFF ->
          Text.fill(
              "At this `bandwidth` the spline is too stiff to fit the levels, which moves the estimate at %s. Set `bandwidth` to 'auto'.",
              where);
      case JUMP -> jump(fit.clearestJump(rows[0]), where, doses);
      default -> throw new IllegalArgumentException(doubt.name());
    };
  }

  private String jump(double near, String where, String doses) {
    Levels levels = Levels.of(data);
    DoseSpace space = data.layout.space();
    boolean atZero =
        space.user(levels.get(0).high()) == 0
            && levels.get(0).low() == 0
            && near < levels.get(1).low();
    return Text.fill(
        "The outcome jumps near dose %s, more sharply than a spline can follow, which biases the estimate at %s. %s",
        space.user(near),
        where,
        atZero
            ? "Set `treatment_type` to 'semicontinuous'."
            : "Keep "
                + doses
                + " away from the jump, or cut the dose into levels there and set `treatment_type` to 'discrete'.");
  }
}
