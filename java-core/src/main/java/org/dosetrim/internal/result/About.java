package org.dosetrim.internal.result;

import java.util.List;
import java.util.Map;
import org.dosetrim.internal.inference.GlobalTests;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.text.Value;

/**
 * What a result says about itself, which needs no nuisances to be shown again.
 *
 * @param heading the lines above a printed table: a title, the settings, the intervals, and any
 *     tests
 * @param summary the first paragraphs of a summary. The last two are about the rows
 * @param fitNotices those of the cross-fit, which a summary repeats
 */
public record About(
    Study study,
    Quantity quantity,
    GlobalTests tests,
    List<String> heading,
    List<String> summary,
    List<Notice> notices,
    List<Notice> fitNotices) {
  public double globalPValue() {
    return tests.global();
  }

  /** The paragraphs of the summary that do not depend on the rows. */
  public List<String> generalParagraphs() {
    return summary.subList(0, summary.size() - 2);
  }

  /** Version 0.1.0 reads only the sentences. */
  Map<String, Object> encode() {
    Map<String, Object> encoded = study.encode();
    encoded.putAll(quantity.encode());
    encoded.putAll(tests.encode());
    encoded.putAll(
        Value.map(
            "heading", heading,
            "summary", summary,
            "notices", Notice.encode(notices),
            "fit_notices", Notice.encode(fitNotices),
            "warnings", Notice.texts(notices),
            "fit_warnings", Notice.texts(fitNotices)));
    return encoded;
  }

  static About decode(Value stored, boolean hasReference) {
    return new About(
        Study.decode(stored),
        Quantity.decode(stored, hasReference),
        GlobalTests.decode(stored),
        stored.get("heading").texts(),
        stored.get("summary").texts(),
        Notice.decode(stored.get("notices"), stored.get("warnings")),
        Notice.decode(stored.get("fit_notices"), stored.get("fit_warnings")));
  }
}
