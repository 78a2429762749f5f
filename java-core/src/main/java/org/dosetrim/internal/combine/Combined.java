package org.dosetrim.internal.combine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.inference.GlobalTests;
import org.dosetrim.internal.inference.ShapeTerms;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.report.RowsInWords;
import org.dosetrim.internal.result.About;
import org.dosetrim.internal.result.Quantity;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.text.Text;

/** A result whose rows are each made from several rows of other results. */
final class Combined {
  /** From the least doubtful to the most. */
  private static final List<String> SEVERITY =
      Text.names("ok misfit sparse heaped implausible unadjusted no_ratio no_threshold no_support");

  private Combined() {}

  static String worstStatus(List<DoseEstimate> rows) {
    List<String> statuses = rows.stream().map(row -> Text.name(row.status())).toList();
    return Collections.max(statuses, Comparator.comparingInt(SEVERITY::indexOf));
  }

  /**
   * Adds the estimates to a table that has its other columns, and words the result.
   *
   * @param sources the results that it is made from. The first gives the settings and the text
   * @param shape the combined terms of the global tests, or null
   * @param title in place of the first's
   * @param method a paragraph on how they were combined
   * @param notices beside those of the sources
   */
  static StoredResult of(
      List<StoredResult> sources,
      Quantity quantity,
      Columns table,
      Estimates estimates,
      ShapeTerms shape,
      String title,
      String method,
      List<Notice> notices) {
    StoredResult first = sources.get(0);
    About about = first.about();
    GlobalTests tests =
        GlobalTests.of(
            shape,
            estimates.tabulate(table, first.settings(), quantity.tested()),
            quantity.target() == Target.EFFECT && quantity.origin() != Quantity.Origin.COMPARED);
    RowsInWords rows = new RowsInWords(about.study(), quantity, table.doseEstimates());
    List<Notice> ofFit =
        Notice.merged(sources.stream().flatMap(each -> each.about().fitNotices().stream()));
    Stream<Notice> inherited = sources.stream().flatMap(each -> each.about().notices().stream());
    List<String> heading =
        new ArrayList<>(List.of(title, about.heading().get(1), about.heading().get(2)));
    heading.addAll(rows.tests(tests));
    List<String> summary =
        Stream.of(about.generalParagraphs(), List.of(method), rows.paragraphs(ofFit))
            .flatMap(List::stream)
            .toList();
    return new StoredResult(
        table.asResult(),
        estimates,
        first.settings(),
        first.tuning(),
        new About(
            about.study(),
            quantity,
            tests,
            heading,
            summary,
            Notice.merged(Stream.concat(notices.stream(), inherited)),
            ofFit));
  }
}
