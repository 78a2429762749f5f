package org.dosetrim.internal.checks;

import java.util.List;
import java.util.Objects;
import org.dosetrim.Settings;
import org.dosetrim.Smoother;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Text;

/** A step was given an analysis, and filled in other settings than the analysis has. */
@Code(name = "step_defaults", topic = "the inputs")
public record StepDefaults(Settings ofAnalysis, Settings ofStep, List<String> given, Target target)
    implements CheckRule {
  /** Those that change the method, or what is estimated. */
  private static final List<String> OF_METHOD =
      Text.names(
          "smoother debias kernel estimator softness epsilon threshold interval level by contrast reference");

  @Override
  public void check(Notices out) {
    List<String> differing =
        OF_METHOD.stream()
            .filter(name -> !given.contains(name) && bears(name))
            .filter(name -> !Objects.deepEquals(ofAnalysis.get(name), ofStep.get(name)))
            .map(name -> "`" + name + "`")
            .toList();
    out.warnIf(
        !differing.isEmpty(),
        "This takes only the analysis's nuisances, and has its own defaults for {settings}. To keep the analysis's settings and change some, use update(analysis, ...) in R or analysis.update(...) in Python.",
        differing);
  }

  private boolean bears(String name) {
    return switch (name) {
      case "interval", "level", "by" -> true;
      case "contrast", "reference" -> target == Target.EFFECT;
      case "debias", "kernel" ->
          target.byDose()
              && Setting.SMOOTHER.in(ofStep) == Smoother.KERNEL
              && Setting.SMOOTHER.in(ofAnalysis) == Smoother.KERNEL
              && !Double.isNaN(Setting.chosen(Setting.BANDWIDTH.in(ofAnalysis)));
      case "softness" -> target.byDose() && !given.contains("epsilon");
      case "epsilon" -> target.byDose() && !given.contains("softness");
      case "threshold" -> target.byDose() && !given.contains("trim");
      default -> target.byDose();
    };
  }
}
