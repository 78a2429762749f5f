package org.dosetrim.internal.combine;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Status;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.inference.GlobalTests;
import org.dosetrim.internal.inference.ShapeTerms;
import org.dosetrim.internal.report.About;
import org.dosetrim.internal.report.Findings;
import org.dosetrim.internal.report.Quantity;
import org.dosetrim.internal.report.RowsInWords;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.text.Text;

/** A result whose rows are each made from several rows of other results. */
final class Combined {
  /** From the least doubtful to the most. */
  private static final List<Status> SEVERITY =
      List.of(
          Status.OK,
          Status.MISFIT,
          Status.SPARSE,
          Status.HEAPED,
          Status.IMPLAUSIBLE,
          Status.NO_RATIO,
          Status.NO_THRESHOLD,
          Status.NO_SUPPORT);

  private Combined() {}

  static String worstStatus(List<DoseEstimate> rows) {
    return Text.name(
        rows.stream()
            .map(DoseEstimate::status)
            .max(Comparator.comparingInt(SEVERITY::indexOf))
            .orElseThrow());
  }

  /**
   * Adds the estimates to a table that has its other columns, and words the result.
   *
   * @param sources the results that it is made from. The first gives the settings and the text
   * @param shape the combined terms of the global tests, or null
   * @param title in place of the first's
   * @param method a paragraph on how they were combined
   * @param warnings beside those of the sources
   */
  static Findings of(
      List<Findings> sources,
      Quantity quantity,
      Columns table,
      Estimates estimates,
      ShapeTerms shape,
      String title,
      String method,
      List<String> warnings) {
    Findings first = sources.get(0);
    About about = first.about();
    GlobalTests tests =
        GlobalTests.of(
            shape,
            estimates.tabulate(table, first.settings(), quantity.tested()),
            quantity.target() == Target.EFFECT && quantity.origin() != Quantity.Origin.COMPARED);
    RowsInWords rows = new RowsInWords(about.study(), quantity, table.doseEstimates());
    List<String> fitWarnings = distinct(sources, About::fitWarnings);
    List<String> heading =
        new ArrayList<>(List.of(title, about.heading().get(1), about.heading().get(2)));
    heading.addAll(rows.tests(tests));
    List<String> summary =
        Stream.of(about.generalParagraphs(), List.of(method), rows.paragraphs(fitWarnings))
            .flatMap(List::stream)
            .toList();
    return new Findings(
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
            Stream.concat(warnings.stream(), distinct(sources, About::warnings).stream()).toList(),
            fitWarnings));
  }

  /** Warnings that differ only in their numbers are given once. */
  private static List<String> distinct(
      List<Findings> sources, Function<About, List<String>> warnings) {
    Set<String> seen = new HashSet<>();
    return sources.stream()
        .flatMap(source -> warnings.apply(source.about()).stream())
        .filter(text -> seen.add(text.replaceAll("[-\\d., ]+|and \\d+ more", "")))
        .toList();
  }
}
