package org.dosetrim.internal.report;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.text.Value;
import org.dosetrim.internal.tuning.TuningPath;

/**
 * What a result says about itself, which needs no nuisances to be shown again.
 *
 * @param heading the lines above a printed table: a title, the settings, the intervals, and any
 *     test
 * @param summary the first paragraphs of a summary, which end with those of {@link RowsInWords}
 * @param fitWarnings those of the cross-fit, which a summary repeats
 */
public record About(
    Study study,
    Quantity quantity,
    double globalPValue,
    List<String> heading,
    List<String> summary,
    List<String> warnings,
    List<String> fitWarnings) {
  static About of(PreparedData data, Inference inference, List<TuningPath> tuning) {
    Description description = new Description(data, inference);
    Study study = Study.of(data.layout, data.model.rows());
    List<String> fitWarnings = data.layout.notes().warnings();
    RowsInWords rows =
        new RowsInWords(study, description.quantity(), inference.table().doseEstimates());
    return new About(
        study,
        description.quantity(),
        inference.globalPValue(),
        Stream.concat(description.heading().stream(), rows.test(inference.globalPValue()).stream())
            .toList(),
        Stream.concat(description.paragraphs().stream(), rows.paragraphs(fitWarnings).stream())
            .toList(),
        Warnings.of(data, inference, tuning),
        fitWarnings);
  }

  /** The paragraphs of the summary that do not depend on the rows. */
  public List<String> generalParagraphs() {
    return summary.subList(0, summary.size() - RowsInWords.PARAGRAPHS);
  }

  Map<String, Object> encode() {
    Map<String, Object> encoded = study.encode();
    encoded.putAll(quantity.encode());
    encoded.putAll(
        Value.map(
            "global_p_value",
            globalPValue,
            "heading",
            heading,
            "summary",
            summary,
            "warnings",
            warnings,
            "fit_warnings",
            fitWarnings));
    return encoded;
  }

  static About decode(Value stored, boolean hasReference) {
    return new About(
        Study.decode(stored),
        Quantity.decode(stored, hasReference),
        stored.get("global_p_value").orElse(Double.NaN, Value::number),
        stored.get("heading").texts(),
        stored.get("summary").texts(),
        stored.get("warnings").texts(),
        stored.get("fit_warnings").texts());
  }
}
