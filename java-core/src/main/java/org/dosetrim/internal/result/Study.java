package org.dosetrim.internal.result;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dosetrim.DoseEstimate;
import org.dosetrim.DoseScale;
import org.dosetrim.internal.censoring.FollowUpNotes;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.doses.Labels;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.outcome.Outcome;
import org.dosetrim.internal.passes.FitNotes;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.text.ColumnLabels;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/**
 * The data behind a result, as far as it needs them to be shown.
 *
 * @param followUp null unless the outcome is a time to an event. It has any labels in it
 * @param risk whether the outcome's mean is a risk. Version 0.1.0 did not store that
 * @param eventLabel the one of two that is modelled, in quotes, or null
 */
public record Study(
    String treatmentName,
    String outcomeName,
    DoseSpace.Type treatmentType,
    DoseScale doseScale,
    Labels labels,
    long subjects,
    FollowUpNotes followUp,
    ColumnLabels columnLabels,
    boolean risk,
    String eventLabel) {

  public static Study of(PreparedData data) {
    Layout layout = data.layout;
    DoseSpace space = layout.space();
    FitNotes notes = layout.notes();
    String ofEvents = notes.record() == null ? null : notes.record().columns().get("event");
    return new Study(
        layout.treatmentName(),
        layout.outcomeName(),
        space.type(),
        space.scale(),
        space.labels(),
        data.model.rows(),
        notes.followUp() == null ? null : notes.followUp().labelled(data.labels, ofEvents),
        data.labels,
        data.outcome().kind() == Outcome.Kind.RISK,
        Notice.eventLabel(notes.notices()).orElse(null));
  }

  /** The dose as it is shown. */
  public String treatment() {
    return columnLabels.of(treatmentName);
  }

  /** The outcome as it is shown: "weight", "smoker being 'yes'", or "risk of death by 10 years". */
  public String outcome() {
    return followUp != null
        ? followUp.name()
        : columnLabels.of(outcomeName) + (eventLabel == null ? "" : " being " + eventLabel);
  }

  /** What is estimated, for an axis: "weight", or "risk of stroke". */
  public String measure() {
    return (risk && followUp == null ? "risk of " : "") + outcome();
  }

  /** The outcome after "of" or "on". */
  public String theOutcome() {
    return (followUp == null ? "" : "the ") + outcome();
  }

  Map<String, Object> encode() {
    Map<String, Object> encoded =
        Value.map(
            "treatment_name",
            treatmentName,
            "outcome_name",
            outcomeName,
            "treatment_type",
            treatmentType,
            "dose_scale",
            doseScale,
            "levels",
            labels.levels(),
            "grid",
            labels.grid(),
            "subjects",
            subjects,
            "treatment_label",
            treatment(),
            "column_labels",
            columnLabels.byColumn(),
            "risk",
            risk,
            "event_label",
            eventLabel);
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

  static Study decode(Value about) {
    return new Study(
        about.get("treatment_name").text(),
        about.get("outcome_name").text(),
        DoseSpace.Type.of(about.get("treatment_type")),
        about.get("dose_scale").orElse(DoseScale.LINEAR, value -> value.constant(DoseScale.class)),
        Labels.decode(about),
        about.get("subjects").whole(),
        FollowUpNotes.decode(about.get("follow_up")),
        ColumnLabels.decode(about.get("column_labels")),
        about.get("risk").flag(),
        about.get("event_label").orElse(null, Value::text));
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
              "setting %s to '%s' rather than '%s'", treatment(), levels.get(1), levels.get(0))
          : "one level more of " + treatment();
    }
    return (doseScale == DoseScale.LOG ? "doubling " : "one more unit of ")
        + treatment()
        + (treatmentType == DoseSpace.Type.SEMICONTINUOUS ? " where it is above 0" : "");
  }

  /** What the nonlinear test assumes. */
  public String straightLine() {
    return Text.fill(
        "a straight line in %s%s%s",
        doseScale == DoseScale.LOG ? "the log of " : "",
        treatment(),
        treatmentType == DoseSpace.Type.SEMICONTINUOUS ? " above 0" : "");
  }
}
