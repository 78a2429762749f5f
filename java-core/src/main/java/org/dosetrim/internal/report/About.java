package org.dosetrim.internal.report;

import java.util.List;
import java.util.Map;
import org.dosetrim.internal.data.DoseSpace;
import org.dosetrim.internal.data.Labels;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.text.Value;
import org.dosetrim.internal.tuning.TuningPath;

/**
 * What a result says about itself, which needs no nuisances to be shown again.
 *
 * @param heading the lines above a printed table
 * @param summary the first paragraphs of a summary
 * @param fitWarnings those of the cross-fit, which a summary repeats
 * @param risks see {@link Estimates#risks}
 */
public record About(
    String treatmentName,
    String outcomeName,
    DoseSpace.Type treatmentType,
    Labels labels,
    long subjects,
    double globalPValue,
    List<String> heading,
    List<String> summary,
    List<String> warnings,
    List<String> fitWarnings,
    boolean risks) {

  public static About of(PreparedData data, Inference inference, List<TuningPath> tuning) {
    Description description = new Description(inference);
    return new About(
        data.layout.treatmentName(),
        data.layout.outcomeName(),
        data.layout.space().type(),
        data.layout.space().labels(),
        data.model.rows(),
        inference.globalPValue(),
        description.heading(),
        description.paragraphs(),
        Warnings.of(data, inference, tuning),
        data.layout.notes().warnings(),
        inference.estimates().risks());
  }

  public Map<String, Object> encode() {
    return Value.map(
        "treatment_name",
        treatmentName,
        "outcome_name",
        outcomeName,
        "treatment_type",
        treatmentType,
        "levels",
        labels.levels(),
        "grid",
        labels.grid(),
        "subjects",
        subjects,
        "global_p_value",
        globalPValue,
        "heading",
        heading,
        "summary",
        summary,
        "warnings",
        warnings,
        "fit_warnings",
        fitWarnings,
        "risks",
        risks);
  }

  public static About decode(Value stored) {
    return new About(
        stored.get("treatment_name").text(),
        stored.get("outcome_name").text(),
        DoseSpace.Type.of(stored.get("treatment_type")),
        Labels.decode(stored),
        stored.get("subjects").whole(),
        stored.get("global_p_value").orElse(Double.NaN, Value::number),
        stored.get("heading").texts(),
        stored.get("summary").texts(),
        stored.get("warnings").texts(),
        stored.get("fit_warnings").texts(),
        stored.get("risks").flag());
  }
}
