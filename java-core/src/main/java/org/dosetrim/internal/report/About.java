package org.dosetrim.internal.report;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dosetrim.internal.engine.Engine;
import org.dosetrim.internal.inference.GlobalTests;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.text.Value;

/**
 * What a result says about itself, which needs no nuisances to be shown again.
 *
 * @param heading the lines above a printed table: a title, the settings, the intervals, and any
 *     tests
 * @param summary the first paragraphs of a summary, which end with those of {@link RowsInWords}
 * @param fitWarnings those of the cross-fit, which a summary repeats
 */
public record About(
    Study study,
    Quantity quantity,
    GlobalTests tests,
    List<String> heading,
    List<String> summary,
    List<String> warnings,
    List<String> fitWarnings) {
  static About of(PreparedData data, Inference inference, Engine engine) {
    SmootherWords words = SmootherWords.of(data, inference, engine);
    Description description = new Description(data, inference, words);
    Study study = Study.of(data.layout, data.model.rows());
    List<String> fitWarnings =
        data.layout.notes().warnings().stream().filter(words::isAffectedBy).toList();
    RowsInWords rows =
        new RowsInWords(study, description.quantity(), inference.table().doseEstimates());
    GlobalTests tests = inference.tests();
    return new About(
        study,
        description.quantity(),
        tests,
        Stream.concat(description.heading().stream(), rows.tests(tests).stream()).toList(),
        Stream.concat(description.paragraphs().stream(), rows.paragraphs(fitWarnings).stream())
            .toList(),
        Warnings.of(data, inference, words),
        fitWarnings);
  }

  public double globalPValue() {
    return tests.global();
  }

  /** The paragraphs of the summary that do not depend on the rows. */
  public List<String> generalParagraphs() {
    return summary.subList(0, summary.size() - RowsInWords.PARAGRAPHS);
  }

  Map<String, Object> encode() {
    Map<String, Object> encoded = study.encode();
    encoded.putAll(quantity.encode());
    encoded.putAll(tests.encode());
    encoded.putAll(
        Value.map(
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
        GlobalTests.decode(stored),
        stored.get("heading").texts(),
        stored.get("summary").texts(),
        stored.get("warnings").texts(),
        stored.get("fit_warnings").texts());
  }
}
