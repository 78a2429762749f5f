package org.dosetrim.internal.report;

import java.util.List;
import org.dosetrim.Interval;
import org.dosetrim.Settings;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Text;

/** The words for a trend. */
record TrendWords(Study study, Inference inference) implements ResultWords {
  @Override
  public String label() {
    return Text.fill("change in %s from %s", study.measure(), study.step());
  }

  @Override
  public List<String> heading() {
    Settings settings = inference.estimand().settings();
    return List.of(
        Text.fill(
            "Trend: %s on %s%s",
            study.outcome(), study.treatment(), StudyWords.by(settings, study)),
        String.join(", ", StudyWords.sample(inference)),
        Text.fill(
            "%s%% %sintervals are for the average %s.",
            100 * Setting.LEVEL.in(settings),
            Setting.INTERVAL.in(settings) == Interval.T ? "t " : "",
            label()));
  }

  @Override
  public String whatWasEstimated() {
    return Text.fill(
        "the average %s. Each subject counts by how much their dose could vary. It is the slope if the curve is straight, and can be near zero for a curve that rises and falls.",
        label());
  }
}
