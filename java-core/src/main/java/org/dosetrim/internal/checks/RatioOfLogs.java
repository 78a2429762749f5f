package org.dosetrim.internal.checks;

import java.util.regex.Pattern;
import org.dosetrim.Contrast;
import org.dosetrim.internal.settings.Setting;

/** A ratio of two mean logs changes with the outcome's unit, and passes for a ratio of outcomes. */
@Code(name = "ratio_of_logs", topic = "the inputs")
record RatioOfLogs(Evidence of) implements CheckRule {
  private static final Pattern LOGGED = Pattern.compile("(np\\.|numpy\\.)?log(2|10|1p)?\\(.+\\)");

  @Override
  public void check(Notices out) {
    String outcome = of.data.layout.outcomeName();
    out.warnIf(
        Setting.CONTRAST.in(of.settings) != Contrast.DIFFERENCE
            && LOGGED.matcher(outcome).matches(),
        "The outcome {outcome:quoted} is a log, so these are ratios of mean logs, which change with its unit. Use the `contrast` 'difference', whose antilog is a ratio of geometric means, or leave out the log.",
        outcome);
  }
}
