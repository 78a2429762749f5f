package org.dosetrim.internal.result;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dosetrim.DoseEstimate;
import org.dosetrim.DoseScale;
import org.dosetrim.internal.censoring.FollowUpNotes;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.doses.Labels;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/**
 * The data behind a result, as far as it needs them to be shown.
 *
 * @param followUp null unless the outcome is a time to an event
 */
public record Study(
    String treatmentName,
    String outcomeName,
    DoseSpace.Type treatmentType,
    DoseScale doseScale,
    Labels labels,
    long subjects,
    FollowUpNotes followUp) {
  public static Study of(Layout layout, long subjects) {
    DoseSpace space = layout.space();
    return new Study(
        layout.treatmentName(),
        layout.outcomeName(),
        space.type(),
        space.scale(),
        space.labels(),
        subjects,
        layout.notes().followUp());
  }

  Map<String, Object> encode() {
    Map<String, Object> encoded =
        Value.map(
            "treatment_name", treatmentName,
            "outcome_name", outcomeName,
            "treatment_type", treatmentType,
            "dose_scale", doseScale,
            "levels", labels.levels(),
            "grid", labels.grid(),
            "subjects", subjects);
    if (followUp != null) {
      Map<String, Object> facts = FollowUpNotes.encode(followUp);
      // These two are for the plots.
      facts.put("estimator", followUp.estimator());
      facts.put(
          "caption",
          followUp.sentences()
              + followUp.assumption().map(clause -> " Assumes that " + clause + ".").orElse(""));
      encoded.put("follow_up", facts);
    }
    return encoded;
  }

  /** The outcome as a sentence names it: "weight", or "the risk of death by 10 years". */
  public String outcome() {
    return (followUp == null ? "" : "the ") + outcomeName;
  }

  static Study decode(Value about) {
    return new Study(
        about.get("treatment_name").text(),
        about.get("outcome_name").text(),
        DoseSpace.Type.of(about.get("treatment_type")),
        about.get("dose_scale").orElse(DoseScale.LINEAR, value -> value.constant(DoseScale.class)),
        Labels.decode(about),
        about.get("subjects").whole(),
        FollowUpNotes.decode(about.get("follow_up")));
  }

  /** Such as "2.5", "2.5 in 'south'", or for a row with no dose "the trend". */
  public String describe(DoseEstimate row) {
    return describe(row.dose(), row.group());
  }

  public String describe(double dose, Optional<String> group) {
    return (Double.isNaN(dose) ? "the trend" : labels.describe(dose))
        + group.map(label -> " in " + Text.quoted(label)).orElse("");
  }

  /** What the trend is the effect of, such as "one more unit of age". */
  public String step() {
    List<String> levels = labels.levels();
    if (levels != null) {
      return levels.size() == 2
          ? Text.fill(
              "setting %s to '%s' rather than '%s'", treatmentName, levels.get(1), levels.get(0))
          : "one level more of " + treatmentName;
    }
    return (doseScale == DoseScale.LOG ? "doubling " : "one more unit of ")
        + treatmentName
        + (treatmentType == DoseSpace.Type.SEMICONTINUOUS ? " where it is above 0" : "");
  }

  /** What the nonlinear test assumes. */
  public String straightLine() {
    return Text.fill(
        "a straight line in %s%s%s",
        doseScale == DoseScale.LOG ? "the log of " : "",
        treatmentName,
        treatmentType == DoseSpace.Type.SEMICONTINUOUS ? " above 0" : "");
  }
}
