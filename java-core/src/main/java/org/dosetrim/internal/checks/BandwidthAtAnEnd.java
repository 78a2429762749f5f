package org.dosetrim.internal.checks;

import java.util.List;
import org.dosetrim.DoseScale;
import org.dosetrim.internal.tuning.TuningPath;

/** The search for a kernel's bandwidth ran out of candidates. */
@Code(name = "bandwidth_at_an_end", topic = "settings")
record BandwidthAtAnEnd(Evidence of, List<TuningPath> tuning) implements CheckRule {

  @Override
  public void check(Notices out) {
    for (TuningPath path : tuning) {
      int last = path.candidates().length - 1;
      boolean smallest = path.chosen() == 0;
      out.noteIf(
          path.parameter().equals("bandwidth")
              && last > 0
              && (smallest ? path.choseLeast() : path.chosen() == last),
          "The estimated risk is least at the %s candidate `bandwidth`, {bandwidth}%s, as when the curve is %s. Look at the tuning plot, and give other candidates or one number.",
          smallest ? "smallest" : "largest",
          path.choice(),
          of.estimand.space().scale() == DoseScale.LOG ? " on the log scale" : "",
          smallest ? "steep or the noise is small" : "nearly flat");
    }
  }
}
